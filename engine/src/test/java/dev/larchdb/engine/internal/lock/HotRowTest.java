package dev.larchdb.engine.internal.lock;

import static dev.larchdb.engine.internal.lock.Counters.TURN;
import static dev.larchdb.engine.internal.lock.Counters.add;
import static dev.larchdb.engine.internal.lock.Counters.fill;
import static dev.larchdb.engine.internal.lock.Counters.latest;
import static dev.larchdb.engine.internal.lock.Counters.lock;
import static dev.larchdb.engine.internal.lock.Counters.modify;
import static dev.larchdb.engine.internal.lock.Counters.once;
import static dev.larchdb.engine.internal.lock.Counters.read;
import static dev.larchdb.engine.internal.lock.Counters.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.Writers;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many threads on one entity, with no retry. Any failure fails the test. */
@Timeout(120)
class HotRowTest {
    private static final int CALLS = 160;

    @TempDir
    Path directory;

    private LarchDatabase db;

    @AfterEach
    void verify() {
        assertThat(db.verify()).isEmpty();
        db.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void statementsNeverFailAndGiveEachCallerANumberOfItsOwn(int threads) throws Exception {
        open(Writers.OPTIMISTIC);
        List<Long> numbers = new CopyOnWriteArrayList<>();
        hammer(threads, tx -> {
            if (numbers.size() % 2 == 0) {
                add(tx, 1, 1);
            } else {
                modify(tx, "update Counter c set c.n = c.n + 1 where c.name = 'c1'");
            }
            numbers.add(read(tx, 1));
        });
        assertThat(numbers).isEqualTo(LongStream.rangeClosed(1, CALLS).boxed().toList());
        assertThat(latest(db, 1)).isEqualTo(CALLS);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void aConditionalUpdateNeverOversells(int threads) throws Exception {
        open(Writers.OPTIMISTIC);
        db.write(tx -> set(tx, 1, 100));
        AtomicLong sold = new AtomicLong();
        hammer(
                threads,
                tx -> sold.addAndGet(modify(tx, "update Counter c set c.n = c.n - 1 where c.id = 1 and c.n > 0")));
        assertThat(sold).hasValue(100);
        assertThat(latest(db, 1)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void aSaveOrAnAppendUnderALockNeverFails(int threads) throws Exception {
        open(Writers.OPTIMISTIC);
        hammer(threads, tx -> set(tx, 1, lock(tx, 1) + 1));
        hammer(threads, tx -> {
            lock(tx, 2);
            append(tx, 2);
        });
        assertThat(latest(db, 1)).isEqualTo(CALLS);
        assertThat(db.<Long>read(s -> Entities.of(s).countLinks("Counter", 2L, "notes")))
                .isEqualTo(CALLS);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 32})
    void queuedWritersNeverFailWhateverTheyRead(int threads) throws Exception {
        open(Writers.QUEUED);
        hammer(threads, tx -> {
            assertThat(Query.from("Counter").where(Criteria.where("n").is(-1L)).exists(tx))
                    .isFalse();
            set(tx, 1, read(tx, 1) + 1);
            set(tx, 2, Entities.of(tx).count("Note") + 1);
            append(tx, 3);
        });
        assertThat(List.of(latest(db, 1), latest(db, 2))).containsOnly((long) CALLS);
        assertThat(db.statistics().conflicts()).isZero();
    }

    @Test
    void aLongJobWithATurnCommitsAtOnceBesideABusyWriter() throws Exception {
        open(Writers.OPTIMISTIC);
        AtomicInteger jobs = new AtomicInteger();
        Threads.PLATFORM.run(2, thread -> {
            while (jobs.get() < 5) {
                if (thread == 0) {
                    once(db, tx -> add(tx, 1, 1));
                } else {
                    once(db, TURN, tx -> {
                        long sum = read(tx, 1);
                        LockSupport.parkNanos(20_000_000);
                        assertThat(latest(db, 1)).isLessThanOrEqualTo(sum);
                        set(tx, 2, sum + 1);
                    });
                    jobs.incrementAndGet();
                }
            }
        });
        assertThat(db.statistics().conflicts()).isZero();
    }

    @Test
    void workThatIsRunAgainIsNotStarvedByStatementsOnItsEntity() throws Exception {
        open(Writers.OPTIMISTIC);
        Threads.PLATFORM.run(8, thread -> {
            for (int i = 0; i < 40; i++) {
                if (thread == 0) {
                    db.write(tx -> set(tx, 1, read(tx, 1) + 1));
                } else if (thread == 1) {
                    db.write(tx -> set(tx, 2, read(tx, 1)));
                } else {
                    once(db, tx -> add(tx, 1, 1));
                }
            }
        });
        assertThat(latest(db, 1)).isEqualTo(7 * 40);
    }

    private void open(Writers writers) {
        db = fill(LarchDatabase.open(LarchOptions.at(directory).writers(writers).lockTimeout(Duration.ofMinutes(1))));
    }

    private void hammer(int threads, Consumer<Transaction> work) throws Exception {
        Threads.PLATFORM.run(threads, thread -> {
            for (int i = 0; i < CALLS / threads; i++) {
                once(db, work);
            }
        });
    }

    private static void append(Transaction tx, long id) {
        Entities entities = Entities.of(tx);
        entities.link("Counter", id, "notes", entities.insert("Note", Map.of()));
    }
}
