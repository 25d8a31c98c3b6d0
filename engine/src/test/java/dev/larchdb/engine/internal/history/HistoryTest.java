package dev.larchdb.engine.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class HistoryTest {
    @TempDir
    Path directory;

    @Test
    void theExampleInTheDocsReadsThePast() {
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            db.write(tx -> tx.insert(Item.of("price", "tea", 3L)));
            db.write(tx -> {
                tx.setUser("pricing-job");
                tx.setNote("winter prices");
                tx.deleteAll(Item.of("price", "tea"));
                tx.insert(Item.of("price", "tea", 4L));
            });

            History history = db.history();
            try (Snapshot before = history.snapshotAt(1)) {
                assertThat(before.contains(Item.of("price", "tea", 3L))).isTrue();
            }
            Commit commit = history.commit(2);
            assertThat(commit.user()).contains("pricing-job");
            assertThat(commit.changes().items())
                    .containsExactly(
                            new Change(Item.of("price", "tea", 3L), false),
                            new Change(Item.of("price", "tea", 4L), true));

            assertThat(commit.note()).contains("winter prices");
            assertThat(history.commit(1).user()).isEmpty();
        }
    }

    @Test
    void everyCommitIsFoundByNumberAndByInstantAfterReopening() {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            count(db, 300, 10);
        }
        try (LarchDatabase db = LarchDatabase.open(options())) {
            History history = db.history();
            history.commits(1, 300).forEach(commit -> {
                assertThat(history.commitAt(commit.time().minusNanos(1))).isEqualTo(commit.number() - 1);
                try (Snapshot past = history.snapshotAt(commit.time())) {
                    assertThat(past.time()).isEqualTo(commit.time());
                    assertThat(valueIn(past)).isEqualTo(commit.number());
                }
            });
            assertThat(history.commitAt(Instant.MIN)).isZero();
            assertThat(history.commitAt(Instant.MAX)).isEqualTo(300);
        }
    }

    @Test
    void commitsOfAnySizeAreListedInBothDirections() {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            Random random = new Random(1);
            for (long i = 1; i <= 200; i++) {
                long commit = i;
                int items = random.nextInt(10) == 0 ? 1 + random.nextInt(400) : 1;
                db.write(tx ->
                        LongStream.range(0, items).forEach(n -> tx.insert(Item.of(commit, n, "-".repeat(1000)))));
            }
            assertThat(db.history().commits(200, 3).map(Commit::number))
                    .containsExactlyElementsOf(LongStream.rangeClosed(3, 200)
                            .map(n -> 203 - n)
                            .boxed()
                            .toList());
            assertThat(db.history().commits(7, 9).map(Commit::number)).containsExactly(7L, 8L, 9L);
        }
    }

    @Test
    void historyEndsAtItsSizeAndSaysWhere() {
        try (LarchDatabase db = LarchDatabase.open(options().historyMaxSize(100_000))) {
            count(db, 500, 500);
            db.compact();
            History history = db.history();
            long oldest = history.oldest();
            assertThat(oldest).isBetween(400L, 410L);
            try (Snapshot past = history.snapshotAt(oldest)) {
                assertThat(valueIn(past)).isEqualTo(oldest);
                assertThatThrownBy(() -> history.snapshotAt(past.time().minusNanos(1)))
                        .isInstanceOf(HistoryUnavailableException.class);
                assertThatThrownBy(() -> history.snapshotAt(oldest - 1))
                        .isInstanceOf(HistoryUnavailableException.class)
                        .hasMessageContaining("after commit " + oldest + ", made at " + past.time());
            }
            assertThatThrownBy(() -> history.commit(oldest)).isInstanceOf(HistoryUnavailableException.class);
            assertThatThrownBy(() -> history.snapshotAt(501)).hasMessageContaining("ends with commit 500");
        }
    }

    @Test
    void historyEndsAtItsAge() throws InterruptedException {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            count(db, 5, 10);
            db.compact();
            assertThat(db.history().oldest()).isZero();
        }
        Thread.sleep(20);
        try (LarchDatabase db = LarchDatabase.open(options().historyRetention(Duration.ofMillis(1)))) {
            db.checkpoint();
            assertThat(db.history().oldest()).isEqualTo(5);
        }
    }

    @Test
    void pagesThatOnlyHistoryKeepsCountAgainstItsSize() {
        LarchOptions options = options().historyMaxSize(3 << 20).maxTransactionSize(1 << 20);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Random random = new Random(1);
            for (int round = 0; round < 5; round++) {
                db.write(TransactionOptions.defaults().bulk(true), tx -> {
                    tx.deleteAll(Item.of());
                    LongStream.range(0, 2000).forEach(i -> tx.insert(RandomItems.noise(random, i, 1000)));
                });
            }
            db.compact();
            assertThat(db.history().oldest()).isEqualTo(4);
            assertThat(db.statistics().pageBytes()).isBetween(4_000_000L, 5_000_000L);
            assertThat(db.history().commit(5).changes().items().count()).isEqualTo(4000);
        }
    }

    @Test
    void aFeedGivesEveryCommitInOrderWhileWritersRunAndResumes() throws Exception {
        List<Long> seen = new ArrayList<>();
        try (LarchDatabase db = LarchDatabase.open(options())) {
            Threads.PLATFORM.run(4, thread -> {
                if (thread > 0) {
                    LongStream.range(0, 100).forEach(i -> db.write(tx -> tx.insert(Item.of(thread, i))));
                    return;
                }
                ChangeFeed feed = db.history().feed(0);
                while (feed.position() < 250) {
                    seen.add(feed.poll(Duration.ofMinutes(1)).orElseThrow().number());
                }
            });
        }
        try (LarchDatabase db = LarchDatabase.open(options())) {
            long lastHandled = 250;
            ChangeFeed feed = db.history().feed(lastHandled);
            while (feed.position() < db.history().latest()) {
                feed.poll(Duration.ofSeconds(1)).ifPresent(commit -> seen.add(commit.number()));
            }
            assertThat(feed.poll(Duration.ZERO)).isEmpty();
        }
        assertThat(seen).isEqualTo(LongStream.rangeClosed(1, 300).boxed().toList());
    }

    @Test
    void aFeedThatFallsBehindHoldsNothingBackAndIsTold() {
        try (LarchDatabase db = LarchDatabase.open(options().historyMaxSize(10_000))) {
            ChangeFeed feed = db.history().feed(0);
            count(db, 100, 500);
            assertThat(feed.poll(Duration.ZERO).map(Commit::number)).contains(1L);
            db.checkpoint();
            assertThat(db.history().oldest()).isGreaterThan(80);
            assertThatThrownBy(() -> feed.poll(Duration.ZERO)).isInstanceOf(HistoryUnavailableException.class);
            assertThat(feed.position()).isEqualTo(1);
        }
    }

    private LarchOptions options() {
        return LarchOptions.at(directory).durability(Durability.ASYNC);
    }

    private static void count(LarchDatabase db, int commits, int padding) {
        for (long i = 1; i <= commits; i++) {
            Item next = Item.of(i, "-".repeat(padding));
            db.write(tx -> {
                tx.deleteAll(Item.of());
                tx.insert(next);
            });
        }
    }

    private static Object valueIn(Snapshot snapshot) {
        assertThat(snapshot.count(Item.of())).isEqualTo(1);
        return snapshot.itemAt(0).orElseThrow().get(0);
    }
}
