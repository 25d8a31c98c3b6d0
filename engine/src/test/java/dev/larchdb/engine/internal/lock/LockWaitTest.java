package dev.larchdb.engine.internal.lock;

import static dev.larchdb.engine.internal.lock.Counters.TURN;
import static dev.larchdb.engine.internal.lock.Counters.add;
import static dev.larchdb.engine.internal.lock.Counters.byId;
import static dev.larchdb.engine.internal.lock.Counters.fill;
import static dev.larchdb.engine.internal.lock.Counters.latest;
import static dev.larchdb.engine.internal.lock.Counters.lock;
import static dev.larchdb.engine.internal.lock.Counters.once;
import static dev.larchdb.engine.internal.lock.Counters.read;
import static dev.larchdb.engine.internal.lock.Counters.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Who waits for whom, and how each wait ends. */
@Timeout(60)
class LockWaitTest {
    private static final TransactionOptions IMPATIENT =
            TransactionOptions.defaults().lockTimeout(Duration.ofMillis(20));

    private final LarchDatabase db =
            fill(LarchDatabase.open(LarchOptions.inMemory().lockTimeout(Duration.ofHours(1))));

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void waitersAreServedInOrderOnceTheHolderRollsBack() throws Exception {
        List<Integer> order = new CopyOnWriteArrayList<>();
        List<Other> others = new ArrayList<>();
        try (Transaction holder = db.begin()) {
            set(holder, 1, lock(holder, 1) + 100);
            for (int i = 0; i < 5; i++) {
                int place = i;
                others.add(new Other(() -> once(db, tx -> {
                            set(tx, 1, lock(tx, 1) + 1);
                            order.add(place);
                        }))
                        .waiting());
            }
            assertThat(latest(db, 1)).as("a reader does not wait").isZero();
        }
        for (Other other : others) {
            other.get();
        }
        assertThat(order).containsExactly(0, 1, 2, 3, 4);
        assertThat(latest(db, 1)).isEqualTo(5);
        assertThat(db.statistics().lockWaits()).isEqualTo(5);
        assertThat(db.statistics().lockWaitNanos()).isPositive();
    }

    @Test
    void aCommitThatChangesALockedEntityOrItsLinksWaits() throws Exception {
        Object note = db.writeAndGet(tx -> Entities.of(tx).insert("Note", Map.of()));
        Other value;
        Other link;
        try (Transaction holder = db.begin()) {
            long n = lock(holder, 1);
            value = new Other(() -> once(db, tx -> set(tx, 1, 7))).waiting();
            link = new Other(() -> once(db, tx -> Entities.of(tx).link("Counter", 1L, "notes", note))).waiting();
            new Other(() -> once(db, tx -> set(tx, 2, 7))).get();
            set(holder, 1, n + 1);
            holder.commit();
        }
        assertThatThrownBy(value::get).hasCauseInstanceOf(ConflictException.class);
        link.get();
        assertThat(latest(db, 1)).isOne();
    }

    @Test
    void aBulkCommitWaitsForALockToo() throws Exception {
        try (LarchDatabase small =
                        fill(LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(16 << 10)));
                Transaction holder = small.begin()) {
            lock(holder, 1);
            Other bulk = new Other(() ->
                            once(small, TransactionOptions.defaults().bulk(true), tx -> {
                                IntStream.range(0, 5000).forEach(i -> tx.insert(Item.of((long) i)));
                                set(tx, 1, 7);
                            }))
                    .waiting();
            holder.rollback();
            bulk.get();
            assertThat(latest(small, 1)).isEqualTo(7);
        }
    }

    @Test
    void aDeadlockEndsTheTransactionThatClosesIt() throws Exception {
        try (Transaction tx = db.begin()) {
            lock(tx, 1);
            Other other = new Other(() -> once(db, its -> set(its, 2, lock(its, 2) + lock(its, 1) + 5))).waiting();
            assertThatThrownBy(() -> lock(tx, 2))
                    .isInstanceOf(DeadlockException.class)
                    .hasMessageContaining("Counter 2");
            other.get();
            assertThat(tx.isOpen()).isFalse();
            assertThatThrownBy(tx::commit).isInstanceOf(DeadlockException.class);
        }
        assertThat(latest(db, 2)).isEqualTo(5);
    }

    @Test
    void aThreadDoesNotWaitForItsOwnOuterTransaction() {
        once(db, outer -> {
            lock(outer, 1);
            once(db, inner -> set(inner, 2, lock(inner, 2) + 1));
            assertThatThrownBy(() -> once(db, inner -> lock(inner, 1))).isInstanceOf(DeadlockException.class);
            assertThatThrownBy(() -> once(db, inner -> set(inner, 1, 9))).isInstanceOf(DeadlockException.class);
            assertThatThrownBy(() -> db.begin(TURN))
                    .isInstanceOf(DeadlockException.class)
                    .hasMessageContaining("turn");
            set(outer, 1, 1);
        });
        assertThat(List.of(latest(db, 1), latest(db, 2))).containsOnly(1L);
    }

    @Test
    void aTimeoutEndsTheWaiterAndFreesItsLocks() throws Exception {
        try (Transaction holder = db.begin()) {
            lock(holder, 1);
            new Other(() -> {
                        Transaction tx = db.begin(IMPATIENT);
                        lock(tx, 2);
                        assertThatThrownBy(() -> lock(tx, 1))
                                .isInstanceOf(LockNotAvailableException.class)
                                .hasMessageContainingAll("20 ms", "Counter 1", "lock-timeout");
                    })
                    .get();
            assertThat(lock(holder, 2)).isZero();
        }
    }

    @Test
    void anInterruptEndsTheWaitAndStaysSet() throws Exception {
        try (Transaction holder = db.begin()) {
            lock(holder, 1);
            Other other = new Other(() -> {
                        Transaction tx = db.begin();
                        lock(tx, 2);
                        assertThatThrownBy(() -> lock(tx, 1))
                                .isInstanceOf(LockNotAvailableException.class)
                                .hasMessageContaining("interrupted");
                        assertThat(Thread.interrupted()).isTrue();
                    })
                    .waiting();
            other.thread.interrupt();
            other.get();
            assertThat(lock(holder, 2)).isZero();
        }
    }

    @Test
    void closingTheDatabaseEndsEveryWait() {
        Transaction holder = db.begin(TURN);
        List<Other> others = List.of(
                new Other(() -> db.begin(TURN)).waiting(),
                new Other(() -> once(db, tx -> lock(tx, 1))).waiting(),
                new Other(() -> once(db, tx -> set(tx, 1, 1))).waiting());
        db.close();
        others.forEach(other -> assertThatThrownBy(other::get).hasRootCauseMessage("The database is closed."));
        assertThat(holder.isOpen()).isFalse();
    }

    @Test
    void statementsThatCannotWaitGoOnAndMeetOnlyAConflict() throws Exception {
        try (Transaction outer = db.begin()) {
            add(outer, 1, 100);
            once(db, inner -> add(inner, 1, 1));
            once(db, inner -> set(inner, 1, read(inner, 1) + 1));
            new Other(() -> once(db, IMPATIENT, tx -> add(tx, 1, 1))).get();
            assertThatThrownBy(outer::commit).isInstanceOf(ConflictException.class);
        }
        assertThat(latest(db, 1)).isEqualTo(3);
    }

    @Test
    void noStatementOverridesALockThatWasAskedFor() throws Exception {
        once(db, holder -> {
            lock(holder, 1);
            assertThatThrownBy(new Other(() -> once(db, IMPATIENT, tx -> add(tx, 1, 1)))::get)
                    .hasCauseInstanceOf(LockNotAvailableException.class);
            set(holder, 1, 5);
        });
        assertThat(latest(db, 1)).isEqualTo(5);
    }

    @Test
    void lockingVeryManyEntitiesTakesATurn() throws Exception {
        db.write(tx -> IntStream.range(0, 10_001).forEach(i -> Entities.of(tx).insert("Note", Map.of())));
        try (Transaction holder = db.begin()) {
            assertThat(Query.from("Note").locked().count(holder)).isEqualTo(10_001);
            Other other = new Other(() -> once(db, tx -> set(tx, 1, 1))).waiting();
            holder.commit();
            other.get();
        }
    }

    @Test
    void aSnapshotCannotLock() {
        assertThatThrownBy(() -> db.read(byId(1).locked()::ids))
                .isInstanceOf(ReadOnlyException.class)
                .hasMessageContaining("needs a transaction");
    }

    /** Work on a thread of its own. */
    private static final class Other {
        final FutureTask<Void> task;
        final Thread thread;

        Other(Runnable work) {
            task = new FutureTask<>(work, null);
            thread = new Thread(task);
            thread.setDaemon(true);
            thread.start();
        }

        Other waiting() {
            while (!(LockSupport.getBlocker(thread) instanceof LockTable)) {
                assertThat(task).as("work that should wait").isNotDone();
                LockSupport.parkNanos(100_000);
            }
            return this;
        }

        void get() throws Exception {
            task.get();
        }
    }
}
