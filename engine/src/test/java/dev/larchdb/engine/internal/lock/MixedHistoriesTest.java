package dev.larchdb.engine.internal.lock;

import static dev.larchdb.engine.internal.lock.Counters.COUNT;
import static dev.larchdb.engine.internal.lock.Counters.add;
import static dev.larchdb.engine.internal.lock.Counters.fill;
import static dev.larchdb.engine.internal.lock.Counters.latest;
import static dev.larchdb.engine.internal.lock.Counters.lock;
import static dev.larchdb.engine.internal.lock.Counters.modify;
import static dev.larchdb.engine.internal.lock.Counters.read;
import static dev.larchdb.engine.internal.lock.Counters.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Optimistic, locking and queued transactions, with savepoints and inner transactions, against serial execution. */
@Timeout(600)
@SuppressWarnings("ThreadPriorityCheck") // Yielding only makes the threads interleave more.
class MixedHistoriesTest {
    private static final int EACH = Integer.getInteger("larch.histories", 200);

    @TempDir
    Path directory;

    private final Queue<Run> runs = new ConcurrentLinkedQueue<>();
    private final Map<Class<?>, Integer> failures = new ConcurrentHashMap<>();
    private final AtomicLong marks = new AtomicLong();

    private enum Kind {
        READ,
        LOCK,
        SET,
        ADD,
        TAKE,
        SAVEPOINT,
        UNDO
    }

    private record Step(Kind kind, int id, long value) {}

    /** One that wrote takes effect as its commit, and one that did not right after that. */
    private record Run(long commit, boolean wrote, List<Step> steps) {}

    @ParameterizedTest
    @CsvSource({"PLATFORM,SYNC", "PLATFORM,ASYNC", "VIRTUAL,SYNC"})
    void randomHistoriesEqualSerialExecutionInCommitOrder(Threads threads, Durability durability) throws Exception {
        LarchOptions options = LarchOptions.at(directory)
                .durability(durability)
                .cacheSize(64 << 10)
                .checkpointSize(16 << 10)
                .historyRetention(Duration.ZERO)
                .lockTimeout(Duration.ofMinutes(5));
        try (LarchDatabase db = fill(LarchDatabase.open(options))) {
            long before = db.history().latest();
            threads.run(8, thread -> {
                Random random = new Random(thread);
                for (int i = 0; i < EACH; i++) {
                    attempt(db, random, true);
                    if (thread == 0 && i % 50 == 0) {
                        db.compact();
                    }
                }
            });
            long[] model = new long[COUNT + 1];
            runs.stream()
                    .sorted(Comparator.comparing(Run::commit).thenComparing(run -> !run.wrote))
                    .forEachOrdered(run -> replay(run, model));
            for (int id = 1; id <= COUNT; id++) {
                assertThat(latest(db, id)).isEqualTo(model[id]);
            }
            assertThat(runs.stream().filter(Run::wrote))
                    .hasSize((int) (db.history().latest() - before));
            assertThat(failures).containsOnlyKeys(ConflictException.class, DeadlockException.class);
            assertThat(db.statistics().lockWaits()).isPositive();
            assertThat(db.verify()).isEmpty();
        }
    }

    private void attempt(LarchDatabase db, Random random, boolean outer) {
        boolean queued = random.nextInt(6) == 0;
        boolean writes = random.nextInt(5) > 0;
        try (Transaction tx = db.begin(TransactionOptions.defaults().queued(queued))) {
            if (writes) {
                // Some are large, and so move by taking in the others' changes.
                long mark = marks.incrementAndGet();
                for (long i = random.nextInt(20) == 0 ? 20 : 1; i > 0; i--) {
                    tx.insert(Item.of(mark, i, "-".repeat(i == 1 ? 1 : 1000)));
                }
            }
            List<Step> steps = new ArrayList<>(List.of(new Step(Kind.SAVEPOINT, 0, 0)));
            Transaction.Savepoint savepoint = tx.savepoint();
            for (int count = 1 + random.nextInt(4); count > 0; count--) {
                Kind kind = Kind.values()[random.nextInt(writes ? Kind.values().length : 2)];
                int id = 1 + random.nextInt(COUNT);
                if (kind == Kind.SAVEPOINT) {
                    savepoint = tx.savepoint();
                } else if (kind == Kind.UNDO) {
                    tx.rollbackTo(savepoint);
                }
                steps.add(new Step(kind, id, perform(kind, tx, id, random.nextInt(4))));
                if (outer && random.nextInt(12) == 0) {
                    attempt(db, random, false);
                } else if (random.nextInt(3) == 0) {
                    Thread.yield();
                }
            }
            runs.add(new Run(tx.commit(), writes, steps));
        } catch (ConflictException | DeadlockException e) {
            assertThat(queued && e instanceof ConflictException)
                    .as("a conflict in a turn")
                    .isFalse();
            failures.merge(e.getClass(), 1, Integer::sum);
        }
    }

    private static long perform(Kind kind, Transaction tx, int id, long value) {
        switch (kind) {
            case SET -> set(tx, id, value);
            case ADD -> add(tx, id, value);
            default -> {}
        }
        return switch (kind) {
            case READ -> read(tx, id);
            case LOCK -> lock(tx, id);
            case TAKE -> modify(tx, "update Counter c set c.n = c.n - 1 where c.n > 0 and c.id = " + id);
            default -> value;
        };
    }

    private static void replay(Run run, long[] model) {
        long[] saved = model;
        for (Step step : run.steps) {
            switch (step.kind) {
                case READ, LOCK -> assertThat(step.value).as("%s", run).isEqualTo(model[step.id]);
                case SET -> model[step.id] = step.value;
                case ADD -> model[step.id] += step.value;
                case TAKE -> {
                    assertThat(step.value).as("%s", run).isEqualTo(Math.min(1, model[step.id]));
                    model[step.id] -= step.value;
                }
                case SAVEPOINT -> saved = model.clone();
                case UNDO -> System.arraycopy(saved, 0, model, 0, model.length);
            }
        }
    }
}
