package dev.larchdb.engine.internal.lock;

import static dev.larchdb.engine.internal.lock.Counters.add;
import static dev.larchdb.engine.internal.lock.Counters.fill;
import static dev.larchdb.engine.internal.lock.Counters.latest;
import static dev.larchdb.engine.internal.lock.Counters.lock;
import static dev.larchdb.engine.internal.lock.Counters.once;
import static dev.larchdb.engine.internal.lock.Counters.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.membership.SharedTables;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Among instances on PostgreSQL a lock holds within its own, and the check at the commit between them. */
class SharedLocksTest extends SharedTables {
    @Test
    void anotherInstanceDoesNotWaitAndTheHolderFailsSafely() {
        LarchDatabase one = fill(quiet(postgres.options()));
        LarchDatabase other = quiet(postgres.options());
        try (Transaction holder = one.begin(Counters.TURN)) {
            set(holder, 1, lock(holder, 1) + 1);
            once(other, tx -> set(tx, 1, lock(tx, 1) + 10));
            assertThatThrownBy(holder::commit)
                    .isInstanceOf(ConflictException.class)
                    .hasMessageContaining("Counter 1");
        }
        assertThat(latest(one, 1)).isEqualTo(10);
    }

    @Test
    void eachInstancesHotRowNeverFailsWhileHeadsAreRebuilt() throws Exception {
        List<LarchDatabase> both = List.of(fill(quiet(postgres.options())), quiet(postgres.options()));
        Threads.PLATFORM.run(8, thread -> {
            LarchDatabase db = both.get(thread % 2);
            for (int i = 0; i < 15; i++) {
                once(db, tx -> add(tx, 1 + thread % 2, 1));
                if (thread == 0 && i % 3 == 0) {
                    db.compact();
                }
            }
        });
        for (LarchDatabase db : both) {
            assertThat(List.of(latest(db, 1), latest(db, 2))).containsOnly(60L);
            assertThat(db.verify()).isEmpty();
        }
    }
}
