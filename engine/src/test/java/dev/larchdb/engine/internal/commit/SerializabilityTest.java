package dev.larchdb.engine.internal.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(300)
@SuppressWarnings("ThreadPriorityCheck") // Yielding only makes the threads interleave more.
class SerializabilityTest {
    private static final Item COUNTER = Item.of("counter");

    @TempDir
    Path directory;

    private enum Kind {
        INSERT,
        DELETE,
        CONTAINS,
        NEXT,
        COUNT,
        SCAN,
        DELETE_ALL
    }

    private record Step(Kind kind, Item item, Object answer) {}

    /** A transaction that committed: one that wrote takes effect as that commit, one that did not right after it. */
    private record Run(long commit, boolean wrote, List<Step> steps) {}

    @ParameterizedTest
    @EnumSource
    void randomHistoriesEqualSerialExecutionInCommitOrder(Threads threads) throws Exception {
        Queue<Run> runs = new ConcurrentLinkedQueue<>();
        LarchOptions options = LarchOptions.at(directory)
                .durability(Durability.ASYNC)
                .cacheSize(64 << 10)
                .checkpointSize(64 << 10)
                .historyRetention(Duration.ZERO);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            threads.run(8, thread -> {
                Random random = new Random(thread);
                for (int i = 0; i < 1000; i++) {
                    attempt(db, random).ifPresent(runs::add);
                }
            });
            NavigableSet<Item> model = new TreeSet<>();
            runs.stream()
                    .sorted(Comparator.comparing(Run::commit).thenComparing(run -> !run.wrote))
                    .flatMap(run -> run.steps.stream())
                    .forEachOrdered(step -> assertThat(step.answer).isEqualTo(replay(step, model)));
            assertThat(db.<List<Item>>read(s -> s.scan(Item.of()).toList())).isEqualTo(List.copyOf(model));
            assertThat(runs.stream().filter(Run::wrote))
                    .hasSize((int) db.history().latest());
            assertThat(db.statistics().conflicts()).isPositive();
            assertThat(db.verify()).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aHotCounterLosesNoIncrementAndStarvesNoThread(Threads threads) throws Exception {
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.at(directory).durability(Durability.ASYNC))) {
            AtomicBoolean slowOneDone = new AtomicBoolean();
            AtomicInteger increments = new AtomicInteger();
            threads.run(8, thread -> {
                try {
                    for (int i = 0; i < 20 || (thread > 0 && !slowOneDone.get()); i++) {
                        db.write(tx -> {
                            increment(tx);
                            if (thread == 0) {
                                letOthersOvertake(db, tx);
                            }
                        });
                        increments.incrementAndGet();
                        Thread.yield();
                    }
                } finally {
                    if (thread == 0) {
                        slowOneDone.set(true);
                    }
                }
            });
            assertThat(db.<List<Item>>read(s -> s.scan(COUNTER).toList()))
                    .containsExactly(COUNTER.append(increments.get()));
        }
    }

    @Test
    void workThatDefeatsItselfEndsWithTheConflict() {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            assertThatThrownBy(() -> db.write(outer -> {
                        increment(outer);
                        db.write(inner -> increment(inner));
                    }))
                    .isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void concurrentCommitsShareSyncs() throws Exception {
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            Threads.PLATFORM.run(
                    16, thread -> LongStream.range(0, 50).forEach(i -> db.write(tx -> tx.insert(Item.of(thread, i)))));
            Statistics statistics = db.statistics();
            assertThat(statistics.commits()).isEqualTo(800);
            assertThat(statistics.conflicts()).isZero();
            assertThat(statistics.syncs()).isBetween(50L, 799L);
        }
    }

    private static void increment(Transaction tx) {
        long value = tx.next(COUNTER, COUNTER).map(item -> (Long) item.get(1)).orElse(0L);
        tx.delete(COUNTER.append(value));
        tx.insert(COUNTER.append(value + 1));
    }

    /** Dawdles until another commit has come first, so that only priority lets this one through. */
    private static void letOthersOvertake(LarchDatabase db, Transaction tx) {
        for (int i = 0; i < 20 && db.history().latest() == Keys.of(tx).commit(); i++) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    private static Optional<Run> attempt(LarchDatabase db, Random random) {
        try (Transaction tx = db.begin()) {
            List<Step> steps = new ArrayList<>();
            long began = Keys.of(tx).commit();
            for (int count = 1 + random.nextInt(5); count > 0; count--) {
                Kind kind = Kind.values()[random.nextInt(3) == 0 ? 0 : random.nextInt(random.nextInt(20) == 0 ? 7 : 6)];
                Item item = Item.of(random.nextInt(25), random.nextInt(20), "-".repeat(200));
                steps.add(new Step(kind, item, perform(kind, item, tx)));
                if (random.nextInt(3) == 0) {
                    Thread.yield();
                }
            }
            long commit = tx.commit();
            return Optional.of(new Run(commit, commit != began, steps));
        } catch (ConflictException e) {
            return Optional.empty();
        }
    }

    private static Object perform(Kind kind, Item item, Transaction tx) {
        return switch (kind) {
            case INSERT -> tx.insert(item);
            case DELETE -> tx.delete(item);
            case CONTAINS -> tx.contains(item);
            case NEXT -> tx.next(item, Item.of());
            case COUNT -> tx.count(item.prefix(1));
            case SCAN -> tx.scan(item.prefix(1)).toList();
            case DELETE_ALL -> tx.deleteAll(item.prefix(1));
        };
    }

    private static Object replay(Step step, NavigableSet<Item> model) {
        Item group = step.item.prefix(1);
        NavigableSet<Item> members = model.subSet(group, true, group.append("last"), true);
        long count = members.size();
        return switch (step.kind) {
            case INSERT -> model.add(step.item);
            case DELETE -> model.remove(step.item);
            case CONTAINS -> model.contains(step.item);
            case NEXT -> Optional.ofNullable(model.higher(step.item));
            case COUNT -> count;
            case SCAN -> List.copyOf(members);
            case DELETE_ALL -> {
                members.clear();
                yield count;
            }
        };
    }
}
