package dev.larchdb.engine.internal.membership;

import static dev.larchdb.engine.feed.internal.Recorder.drain;
import static dev.larchdb.engine.feed.internal.Recorder.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.feed.internal.Recorder;
import dev.larchdb.engine.feed.internal.Subscription;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedListenerTest extends SharedTables {

    private final Recorder here = new Recorder();
    private final Recorder there = new Recorder();

    @Test
    void oneInstanceRunsAListenerAndAnotherGoesOnWhenItStops() {
        LarchDatabase a = quiet(small());
        LarchDatabase b = quiet(small());
        try (Subscription second = new Subscription(b, "mail's", there)) {
            try (Subscription first = new Subscription(a, "mail's", here)) {
                drain(first, second);
                List<Long> events = List.of(event(a), event(b));
                drain(second, first);

                assertThat(here.received).isEqualTo(events);
                assertThat(there.received).isEmpty();
            }
            long later = event(a);
            drain(second);
            assertThat(there.received).containsExactly(later);
        }
    }

    @Test
    void whenAnInstancesLeaseEndsInTheMiddleOfItsWorkAnotherTakesOverAndTheWritesAreStoredOnce() {
        LarchDatabase a = quiet(small());
        LarchDatabase b = quiet(small());
        Subscription first = new Subscription(a, "mail", here);
        Subscription second = new Subscription(b, "mail", there);
        drain(first, second);
        there.reaction = (commit, tx) -> tx.insert(Item.of("sent", "there", commit.number()));
        here.reaction = (commit, tx) -> {
            tx.insert(Item.of("sent", "here", commit.number()));
            postgres.sql("UPDATE {}instances SET expires = now() - interval '1 second' WHERE number = 1");
            drain(second);
        };
        long event = event(b);

        assertThatThrownBy(() -> drain(first)).isInstanceOf(ConflictException.class);

        long later = event(b);
        drain(first, second);
        assertThat(here.received).containsExactly(event);
        assertThat(b.<List<Item>>read(now -> now.scan(Item.of("sent")).toList()))
                .containsExactly(Item.of("sent", "there", event), Item.of("sent", "there", later));
    }

    @Test
    void anInstanceWithoutTheListenerHoldsHistoryBackForIt() {
        LarchOptions noHistory = small().historyRetention(Duration.ZERO);
        LarchDatabase a = quiet(noHistory);
        LarchDatabase b = quiet(noHistory);
        try (Subscription subscription = new Subscription(a, "mail", here)) {
            subscription.register();
            List<Long> events = List.of(event(b), event(b));
            b.compact();
            a.checkpoint();
            drain(subscription);

            assertThat(here.received).isEqualTo(events);
        }
    }
}
