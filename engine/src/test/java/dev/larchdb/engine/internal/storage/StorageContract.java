package dev.larchdb.engine.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DamagedDatabaseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every storage must do. */
public abstract class StorageContract {
    protected Storage storage;

    /** Opens this test's storage, which is empty the first time. */
    protected abstract Storage open();

    /** Closes and opens the storage, if it outlives that. */
    protected void reopen() {
        storage.close();
        storage = open();
    }

    @BeforeEach
    void openStorage() {
        storage = open();
    }

    @AfterEach
    void closeStorage() {
        storage.close();
    }

    public static byte[] bytes(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    public static LogRecord commit(long number) {
        return new LogRecord(number, -number, bytes(number, (int) (number * 37 % 200)));
    }

    public static List<LogRecord> commits(long first, long last) {
        return LongStream.rangeClosed(first, last)
                .mapToObj(StorageContract::commit)
                .toList();
    }

    public static byte[] page(long id) {
        return bytes(~id, 20 + (int) (id * 53 % 300));
    }

    public static PageSet pageSet(Iterable<Long> ids) {
        PageSet set = new PageSet();
        ids.forEach(set::add);
        return set;
    }

    private long putPage() {
        long id = storage.newPageId();
        storage.putPage(id, page(id));
        return id;
    }

    private static void assertCommits(List<LogRecord> found, long first, long last) {
        assertThat(found).hasSize((int) (last - first + 1));
        for (int i = 0; i < found.size(); i++) {
            assertThat(found.get(i).number()).isEqualTo(first + i);
            assertThat(found.get(i).token()).isEqualTo(-first - i);
            assertThat(found.get(i).body()).isEqualTo(commit(first + i).body());
        }
    }

    @Test
    void startsEmpty() {
        assertThat(storage.firstCommit()).isEqualTo(1);
        assertThat(storage.lastCommit()).isZero();
        assertThat(storage.read(1, 100)).isEmpty();
        assertThat(storage.checkpoint()).isNull();
        assertThat(storage.trouble()).isNull();
        assertThat(storage.newPageId()).isPositive();
    }

    @Test
    void appendsOnlyAfterTheLastCommit() {
        assertThat(storage.append(commits(2, 2), true)).isFalse();
        assertThat(storage.append(commits(1, 3), true)).isTrue();
        assertThat(storage.append(commits(3, 4), false)).isFalse();
        assertThat(storage.append(commits(5, 5), false)).isFalse();
        assertThat(storage.append(List.of(), true)).isTrue();
        assertThatThrownBy(() -> storage.append(List.of(commit(4), commit(6)), true))
                .isInstanceOf(IllegalArgumentException.class);
        reopen();
        assertCommits(storage.read(1, 10_000), 1, 3);
    }

    @Test
    void readsFromAnyCommitAsManyAsFitButAtLeastOne() {
        for (long n = 1; n <= 120; n += 3) {
            storage.append(commits(n, n + 2), false);
        }
        reopen();
        for (long from = 118; from >= 1; from--) {
            int two = commit(from).body().length + commit(from + 1).body().length;
            assertCommits(storage.read(from, 0), from, from);
            assertCommits(storage.read(from, two), from, from + 1);
        }
        assertCommits(storage.read(7, Integer.MAX_VALUE), 7, 120);
        assertThat(storage.read(121, 100)).isEmpty();
        assertThat(storage.read(0, 100)).isEmpty();
    }

    @Test
    void keepsEmptyAndHugeCommitsAndPages() {
        List<byte[]> bodies = List.of(new byte[0], bytes(1, 700_000), bytes(2, 1));
        List<Long> ids = new ArrayList<>();
        for (byte[] body : bodies) {
            storage.append(List.of(new LogRecord(storage.lastCommit() + 1, 0, body)), true);
            ids.add(storage.newPageId());
            storage.putPage(ids.get(ids.size() - 1), body);
        }
        storage.syncPages();
        reopen();
        assertThat(storage.read(1, 1 << 20)).map(LogRecord::body).containsExactlyElementsOf(bodies);
        assertThat(ids).map(storage::getPage).containsExactlyElementsOf(bodies);
    }

    @Test
    void pruningKeepsLaterCommitsAndTheHead() {
        commits(1, 100).forEach(commit -> storage.append(List.of(commit), false));
        long before = storage.logBytes();
        storage.prune(60);
        assertThat(storage.firstCommit()).isLessThanOrEqualTo(60);
        assertCommits(storage.read(storage.firstCommit(), 1 << 20), storage.firstCommit(), 100);

        storage.prune(101);
        reopen();
        assertThat(storage.firstCommit()).isEqualTo(101);
        assertThat(storage.lastCommit()).isEqualTo(100);
        assertThat(storage.read(100, 1000)).isEmpty();
        assertThat(storage.logBytes()).isLessThan(before / 50);
        assertThat(storage.append(commits(1, 1), true)).isFalse();
        assertThat(storage.append(commits(100, 100), true)).isFalse();
        assertThat(storage.append(commits(101, 101), true)).isTrue();
    }

    @Test
    void anUnusedLogCanStartLater() {
        storage.startAfter(41);
        reopen();
        assertThat(storage.firstCommit()).isEqualTo(42);
        assertThat(storage.append(commits(42, 43), true)).isTrue();
        assertCommits(storage.read(42, 1000), 42, 43);
        assertThatThrownBy(() -> storage.startAfter(50)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void pageIdsAscendWithGapsAndAreNotUsedAgain() {
        storage.putPage(5, page(5));
        storage.putPage(1L << 40, page(6));
        assertThat(storage.getPage(5)).isEqualTo(page(5));
        assertThatThrownBy(() -> storage.putPage(7, page(7))).isInstanceOf(IllegalArgumentException.class);
        for (long absent : new long[] {0, 4, 6, (1L << 40) + 1}) {
            assertThatThrownBy(() -> storage.getPage(absent))
                    .isInstanceOf(DamagedDatabaseException.class)
                    .hasMessageContaining("page " + absent);
        }
        assertThat(storage.placeOfPage(5)).contains("page 5");
        storage.publish(new byte[0]);
        storage.sweep(new PageSet(), Long.MAX_VALUE, true);
        reopen();
        assertThat(storage.pageBytes()).isZero();
        assertThat(storage.newPageId()).isGreaterThan(1L << 40);
    }

    @Test
    void theLastCheckpointWins() {
        storage.publish(bytes(1, 50));
        storage.publish(bytes(2, 5000));
        reopen();
        assertThat(storage.checkpoint()).isEqualTo(bytes(2, 5000));
    }

    @Test
    void aThoroughSweepFreesExactlyTheDeadPagesBelowItsBound() {
        List<Long> ids = LongStream.range(0, 90).mapToObj(i -> putPage()).toList();
        long bound = ids.get(60);
        storage.publish(new byte[0]);
        storage.sweep(pageSet(ids.stream().filter(id -> id % 7 != 0).toList()), bound, true);
        reopen();
        for (long id : ids) {
            if (id % 7 != 0 || id >= bound) {
                assertThat(storage.getPage(id)).isEqualTo(page(id));
            } else {
                assertThatThrownBy(() -> storage.getPage(id)).isInstanceOf(DamagedDatabaseException.class);
            }
        }
    }

    @Test
    void underEndlessChangeSweepsKeepLivePagesAndBoundTheRest() {
        Random random = new Random(7);
        Map<Long, byte[]> live = new TreeMap<>();
        for (int round = 0; round < 25; round++) {
            for (int i = random.nextInt(80); i >= 0; i--) {
                long id = putPage();
                live.put(id, page(id));
            }
            double deaths = random.nextDouble() / 2;
            live.keySet().removeIf(id -> random.nextDouble() < deaths);
            storage.publish(bytes(round, 10));
            storage.sweep(pageSet(live.keySet()), storage.newPageId(), false);
            if (round % 6 == 0) {
                reopen();
            }
            live.forEach((id, page) -> assertThat(storage.getPage(id)).isEqualTo(page));
            long liveBytes =
                    live.values().stream().mapToLong(page -> page.length).sum();
            assertThat(storage.pageBytes()).isBetween(liveBytes, liveBytes * 3 / 2);
        }
        storage.verify(problem -> assertThat(problem).isNull());
    }

    @Test
    void readsGoOnWhilePagesAreWrittenAndSweptAndTheLogIsPruned() {
        List<Long> kept = new ArrayList<>();
        List<Long> doomed = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            kept.add(putPage());
            doomed.add(putPage());
        }
        long bound = storage.newPageId();
        storage.publish(new byte[0]);
        AtomicLong newest = new AtomicLong(kept.get(0));
        CompletableFuture<Void> sweeper = inAThread(() -> {
            List<Long> live = new ArrayList<>(kept);
            live.addAll(doomed);
            for (Long id : doomed) {
                live.remove(id);
                storage.sweep(pageSet(live), bound, true);
                storage.prune(storage.lastCommit() + id % 2);
                storage.publish(bytes(id, 8));
            }
        });
        CompletableFuture<Void> writer = inAThread(() -> {
            for (long n = 1; n <= 600; n++) {
                assertThat(storage.append(commits(n, n), false)).isTrue();
                newest.set(putPage());
            }
        });
        do {
            kept.forEach(id -> assertThat(storage.getPage(id)).isEqualTo(page(id)));
            long id = newest.get();
            assertThat(storage.getPage(id)).isEqualTo(page(id));
            long from = storage.firstCommit();
            List<LogRecord> found = storage.read(from, 2000);
            assertCommits(found, from, from + found.size() - 1);
            storage.syncLog();
        } while (!sweeper.isDone() || !writer.isDone());
        CompletableFuture.allOf(sweeper, writer).join();
        reopen();
        assertThat(storage.lastCommit()).isEqualTo(600);
        storage.verify(problem -> assertThat(problem).isNull());
    }

    private static CompletableFuture<Void> inAThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    @Test
    void anInterruptDisturbsNothingAndStaysSet() {
        Thread.currentThread().interrupt();
        try {
            storage.reserve(1000);
            storage.append(commits(1, 2), true);
            long dead = putPage();
            long id = putPage();
            storage.publish(bytes(1, 10));
            storage.sweep(new PageSet(), dead + 1, true);
            reopen();
            assertThat(storage.getPage(id)).isEqualTo(page(id));
            assertCommits(storage.read(1, 1000), 1, 2);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void refusesUseAfterClosing() {
        long id = putPage();
        storage.close();
        assertThatThrownBy(() -> storage.append(commits(1, 1), true)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> storage.read(1, 1)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> storage.getPage(id)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> storage.publish(new byte[1])).isInstanceOf(IllegalStateException.class);
    }
}
