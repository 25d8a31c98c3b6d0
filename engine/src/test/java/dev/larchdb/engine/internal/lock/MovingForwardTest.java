package dev.larchdb.engine.internal.lock;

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

import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.Invocation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a transaction sees once a lock has moved its snapshot, and what it is told when it loses. */
class MovingForwardTest {
    private final LarchDatabase db = fill(LarchDatabase.open(LarchOptions.inMemory()
            .maxTransactionSize(256 << 10)
            .cacheSize(64 << 10)
            .historyRetention(Duration.ZERO)));

    @AfterEach
    void verify() {
        assertThat(db.verify()).isEmpty();
        db.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3000, 30_000})
    void editsAndSavepointsAreCarriedOver(int edits) {
        once(db, TransactionOptions.defaults().bulk(true), tx -> {
            IntStream.range(0, edits).forEach(i -> tx.insert(Item.of("mine", (long) i)));
            Transaction.Savepoint savepoint = tx.savepoint();
            set(tx, 2, 9);
            db.write(other -> set(other, 1, 5));
            assertThat(lock(tx, 1)).isEqualTo(5);
            db.compact();
            assertThat(read(tx, 2)).isEqualTo(9);
            tx.rollbackTo(savepoint);
            add(tx, 1, 1);
        });
        assertThat(List.of(latest(db, 1), latest(db, 2))).containsExactly(6L, 0L);
        assertThat(db.<Long>read(s -> s.count(Item.of("mine")))).isEqualTo(edits);
    }

    @ParameterizedTest
    @EnumSource
    void aSnapshotDoesNotMovePastAChangeOfWhatItRead(Isolation isolation) {
        try (Transaction tx = db.begin(TransactionOptions.defaults().isolation(isolation))) {
            assertThat(read(tx, 2)).isZero();
            db.write(other -> List.of(1L, 2L).forEach(id -> set(other, id, 5)));
            add(tx, 1, 1);
            assertThat(List.of(read(tx, 1), read(tx, 2))).containsExactly(1L, 0L);
            assertThatThrownBy(() -> lock(tx, 2)).isInstanceOf(ConflictException.class);
            assertThatThrownBy(tx::commit).isInstanceOf(ConflictException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStreamFromBeforeTheMoveLosesNoUpdate(Isolation isolation) {
        try (Transaction tx = db.begin(TransactionOptions.defaults().isolation(isolation));
                Stream<List<Object>> stale = byId(2).stream(tx, List.of("n"))) {
            db.write(other -> List.of(1L, 2L).forEach(id -> set(other, id, 5)));
            add(tx, 1, 1);
            db.compact();
            long n = (Long) stale.findFirst().orElseThrow().get(0);
            assertThat(n).isZero();
            set(tx, 2, n + 1);
            assertThatThrownBy(tx::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void aLockingQueryGivesWhatMatchesNow() {
        db.write(tx -> Entities.of(tx).patch("Counter", 2L, Map.of("name", "c1")));
        once(db, tx -> {
            db.write(other -> Entities.of(other).patch("Counter", 1L, Map.of("name", "taken")));
            assertThat(named("c1").limit(1).locked().ids(tx)).containsExactly(2L);
            assertThatThrownBy(() -> once(db, inner -> lock(inner, 2))).isInstanceOf(DeadlockException.class);
            set(tx, 2, 1);
        });
    }

    @Test
    void aSelectInTextLocksItsEntities() {
        once(db, tx -> {
            db.write(other -> set(other, 1, 5));
            Invocation none = new Invocation(name -> null);
            CompiledStatement.inStoredNames("select c.n, c from Counter c where c.id = 1", Keys.of(tx))
                    .lock(KeyEditor.of(tx), none);
            assertThat(read(tx, 1)).isEqualTo(5);
            assertThatThrownBy(() -> once(db, inner -> lock(inner, 1))).isInstanceOf(DeadlockException.class);
            assertThatThrownBy(
                            CompiledStatement.inStoredNames("select c.n from Counter c", Keys.of(tx))::requireLockable)
                    .hasMessageContaining("gives none");
        });
    }

    @Test
    void workIsRunAgainAfterAConflictAtALock() {
        AtomicInteger runs = new AtomicInteger();
        db.write(tx -> {
            long two = read(tx, 2);
            if (runs.incrementAndGet() == 1) {
                db.write(other -> set(other, 2, 5));
            }
            set(tx, 1, lock(tx, 1) + two);
        });
        assertThat(runs).hasValue(2);
        assertThat(latest(db, 1)).isEqualTo(5);
    }

    @Test
    void aConflictNamesItsCauseAndTheRemedy() {
        assertThat(conflict(tx -> read(tx, 3), other -> set(other, 3, 1))).contains("Counter 3", "@Lock");
        assertThat(conflict(
                        Query.from("Counter").where(Criteria.where("n").is(-1L))::exists, other -> set(other, 4, 1)))
                .contains("entities of Counter", "Counter 4", "index", "larch:queued");
        assertThat(conflict(
                        Query.from("Note")::count, other -> Entities.of(other).insert("Note", Map.of())))
                .contains("entities of Note", "Note 1", "larch:queued");
        assertThat(conflict(
                        named("new")::exists, other -> Entities.of(other).patch("Counter", 5L, Map.of("name", "new"))))
                .containsPattern("Counter by name at .new.")
                .contains("Counter 5");
        assertThat(conflict(
                        Query.from("Counter").where(Criteria.where("name").between("d", "f"))::count,
                        other -> Entities.of(other).patch("Counter", 5L, Map.of("name", "e"))))
                .containsPattern("Counter by name from .d. to .f.");
        assertThat(conflict(
                        tx -> Entities.of(tx).countLinks("Counter", 2L, "notes"),
                        other -> Entities.of(other).link("Counter", 2L, "notes", 1L)))
                .contains("Counter.notes of Counter 2", "@Lock");
    }

    private static Query named(String name) {
        return Query.from("Counter").where(Criteria.where("name").is(name));
    }

    private String conflict(Consumer<Transaction> read, Consumer<Transaction> change) {
        try (Transaction tx = db.begin()) {
            read.accept(tx);
            tx.insert(Item.of("written"));
            db.write(change);
            tx.commit();
            return "no conflict";
        } catch (ConflictException e) {
            return e.getMessage();
        }
    }
}
