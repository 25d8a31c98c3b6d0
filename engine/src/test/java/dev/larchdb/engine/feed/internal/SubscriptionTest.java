package dev.larchdb.engine.feed.internal;

import static dev.larchdb.engine.feed.internal.Recorder.drain;
import static dev.larchdb.engine.feed.internal.Recorder.event;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Writers;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.history.Positions;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.transfer.internal.KeyCopy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubscriptionTest {

    private final Recorder mail = new Recorder();

    @TempDir
    Path directory;

    @Test
    void aNewNameStartsAtThePresentAndResumesAfterARestartEvenWithHistoryOff() {
        LarchOptions options = LarchOptions.at(directory).historyRetention(Duration.ZERO);
        List<Long> events = new ArrayList<>();
        try (LarchDatabase db = LarchDatabase.open(options)) {
            event(db);
            try (Subscription subscription = registered(db, "mail", mail)) {
                events.add(event(db));
                drain(subscription);
            }
            events.add(event(db));
            events.add(event(db));
            db.compact();
        }
        try (LarchDatabase db = LarchDatabase.open(options);
                Subscription subscription = registered(db, "mail", mail)) {
            drain(subscription);
            db.checkpoint();

            assertThat(mail.received).isEqualTo(events);
            assertThat(mail.gaps).isEmpty();
            assertThat(db.history().oldest()).isGreaterThanOrEqualTo(events.get(2));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void whateverFailsEachCommitComesInOrderAndItsWritesAreStoredOnce(long seed) {
        Random random = new Random(seed);
        List<Long> events = new ArrayList<>();
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            mail.reaction = (commit, tx) -> {
                tx.insert(Item.of("sent", tx.count(Item.of("sent")), commit.number()));
                if (tx.count(Item.of("contended")) >= 0 && random.nextInt(10) == 0) {
                    db.write(other -> other.insert(Item.of("contended", random.nextLong())));
                } else if (random.nextInt(10) == 0) {
                    throw new IllegalStateException("The mail server is down.");
                }
            };
            Subscription subscription = registered(db, "mail", mail);
            for (int round = 0; round < 400; round++) {
                for (int count = round < 60 ? random.nextInt(6) : 0; count > 0; count--) {
                    events.add(event(db));
                }
                try {
                    subscription.advance(Duration.ZERO);
                } catch (IllegalStateException | ConflictException failed) {
                    if (random.nextBoolean()) {
                        subscription.close();
                        subscription = registered(db, "mail", mail);
                    }
                }
            }
            List<Object> sent = db.read(
                    now -> now.scan(Item.of("sent")).map(item -> item.get(2)).toList());
            assertThat(sent).isEqualTo(events);
            assertThat(mail.received).hasSizeGreaterThan(events.size());
        }
    }

    @Test
    void listenersAreNotGivenTheirOwnCommitsAndTheDatabaseComesToRest() {
        Recorder audit = new Recorder();
        mail.reaction = (commit, tx) -> tx.insert(Item.of("event", "of the listener", commit.number()));
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            try (Subscription first = registered(db, "mail", mail);
                    Subscription second = registered(db, "audit", audit)) {
                long event = event(db);
                drain(first, second);

                assertThat(mail.received).containsExactly(event);
                assertThat(audit.received).containsExactly(event, event + 1);
                assertThat(db.history().commit(event + 1).note()).contains("Listener mail");
                assertThat(db.history().latest()).isEqualTo(event + 3);
            }
            long latest = db.history().latest();
            try (Subscription first = registered(db, "mail", mail);
                    Subscription second = registered(db, "audit", audit)) {
                drain(first, second);
            }
            assertThat(db.history().latest()).isEqualTo(latest);
        }
    }

    @Test
    void commitsThatAreWaitingShareTransactionsAndUnwantedOnesCostNoCommitUntilTheEnd() {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            try (Subscription subscription = registered(db, "mail", mail)) {
                IntStream.range(0, 100).forEach(unused -> event(db));
                long before = db.history().latest();
                for (int round = 0; round < 10; round++) {
                    drain(subscription);
                }
                assertThat(mail.received).hasSize(100);
                assertThat(db.history().latest() - before).isLessThan(50);

                db.write(tx -> tx.insert(Item.of("other")));
                long unwanted = db.history().latest();
                drain(subscription);
                assertThat(db.history().latest()).isEqualTo(unwanted);
            }
            assertThat(db.<Long>read(now ->
                            Positions.of(Keys.of(now), "mail").orElseThrow().commit()))
                    .isEqualTo(db.history().latest() - 1);
        }
    }

    @Test
    void aListenerAtWorkStallsNoQueuedWriterAndItsReadsCostItNoSecondRun() {
        LarchOptions queued = LarchOptions.inMemory().writers(Writers.QUEUED).lockTimeout(Duration.ofSeconds(2));
        try (LarchDatabase db = LarchDatabase.open(queued);
                Subscription subscription = registered(db, "mail", mail)) {
            mail.reaction = (commit, tx) -> {
                assertThat(tx.count(Item.of("other"))).isZero();
                CompletableFuture.runAsync(() -> db.write(other -> other.insert(Item.of("other"))))
                        .join();
            };
            long event = event(db);
            drain(subscription);

            assertThat(mail.received).containsExactly(event);
        }
    }

    @Test
    void whatAListenerWritesForOneCommitHasNoLimit() {
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(64 << 10));
                Subscription subscription = registered(db, "mail", mail)) {
            mail.reaction = (commit, tx) ->
                    LongStream.range(0, 200).forEach(i -> tx.insert(Item.of("sent", i, "x".repeat(1000))));
            event(db);
            drain(subscription);

            assertThat(db.<Long>read(now -> now.count(Item.of("sent")))).isEqualTo(200);
            assertThat(mail.received).hasSize(1);
        }
    }

    @Test
    void oneHolderOfANameWorksAtATime() {
        Recorder twin = new Recorder();
        try (LarchDatabase db = LarchDatabase.inMemory();
                Subscription second = registered(db, "mail", twin)) {
            long event = event(db);
            try (Subscription first = registered(db, "mail", mail)) {
                drain(first, second);
                assertThat(second.advance(Duration.ZERO)).isFalse();
            }
            long later = event(db);
            drain(second);

            assertThat(mail.received).containsExactly(event);
            assertThat(twin.received).containsExactly(later);
        }
    }

    @Test
    void aListenerThatHistoryHasPassedIsToldOnceAndGoesOn() {
        try (LarchDatabase db = LarchDatabase.inMemory();
                Subscription subscription = registered(db, "mail", mail)) {
            long lost = event(db);
            db.purgeHistory();
            long kept = event(db);
            drain(subscription);

            assertThat(mail.gaps).containsExactly(lost);
            assertThat(mail.received).containsExactly(kept);
        }
    }

    @Test
    void thereIsNoGapWhereOnlyTheCommitsOfPositionsHaveGone() {
        Recorder audit = new Recorder();
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            for (int start = 0; start < 3; start++) {
                try (Subscription first = registered(db, "mail", mail);
                        Subscription second = registered(db, "audit", audit)) {
                    if (start == 1) {
                        event(db);
                    }
                    drain(first, second);
                }
                db.purgeHistory();
            }
            assertThat(mail.received).hasSize(1).isEqualTo(audit.received);
            assertThat(mail.gaps).isEmpty();
            assertThat(audit.gaps).isEmpty();
        }
    }

    @Test
    void aDatabaseThatRestoresItselfFromItsReplicaGoesOnFromThePosition() {
        String url = "file:" + directory.resolve("replica");
        List<Long> events = new ArrayList<>();
        for (String disk : List.of("first", "second", "third")) {
            try (LarchDatabase db = LarchDatabase.open(
                    LarchOptions.at(directory.resolve(disk)).replica(url).historyRetention(Duration.ZERO))) {
                try (Subscription subscription = registered(db, "mail", mail)) {
                    events.add(event(db));
                    drain(subscription);
                }
                assertThat(mail.received).isEqualTo(events);
                events.add(event(db));
                db.compact();
            }
        }
        assertThat(mail.gaps).isEmpty();
    }

    @Test
    void aBackupKeepsThePositionAndACopyWithOtherCommitNumbersReportsAGap() {
        try (LarchDatabase db = LarchDatabase.inMemory();
                LarchDatabase copy = LarchDatabase.inMemory()) {
            registered(db, "mail", mail);
            long pending = event(db);
            db.backup(directory);
            try (Snapshot now = db.snapshot()) {
                KeyCopy.copy(now, copy, "Copy", count -> {});
            }
            List<Long> later = List.of(event(copy), event(copy), event(copy));

            drain(registered(copy, "mail", mail));
            assertThat(mail.gaps).containsExactly(1L);
            assertThat(mail.received).isEqualTo(later);

            Recorder restored = new Recorder();
            try (LarchDatabase backup = LarchDatabase.open(directory)) {
                drain(registered(backup, "mail", restored));
            }
            assertThat(restored.received).containsExactly(pending);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "a\u0000b"})
    void aNameThatCannotBeShownIsRefused(String name) {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            assertThatThrownBy(() -> new Subscription(db, name, mail))
                    .hasMessageStartingWith("A listener's name needs 1 to 200");
        }
    }

    private static Subscription registered(LarchDatabase db, String name, Receiver receiver) {
        Subscription subscription = new Subscription(db, name, receiver);
        subscription.register();
        return subscription;
    }
}
