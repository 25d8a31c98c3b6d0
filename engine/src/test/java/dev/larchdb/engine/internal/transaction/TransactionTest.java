package dev.larchdb.engine.internal.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.Item;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TransactionTest {
    private static final Item A = Item.of("a");
    private static final Item OUT = Item.of("out");
    private static final TransactionOptions SNAPSHOT =
            TransactionOptions.defaults().isolation(Isolation.SNAPSHOT);

    private final LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(64 << 10));

    @BeforeEach
    void fill() {
        db.write(tx -> Stream.of(10, 20, 30).forEach(n -> tx.insert(a(n))));
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void changesAreSeenByTheirTransactionAtOnceAndByOthersAtCommit() {
        try (Snapshot before = db.snapshot();
                Transaction tx = db.begin()) {
            tx.insert(a(15));
            assertThat(tx.count(A)).isEqualTo(4);
            assertThat(items()).hasSize(3);
            assertThat(tx.commit()).isEqualTo(2);
            assertThat(items()).hasSize(4);
            assertThat(before.count(A)).isEqualTo(3);
        }
    }

    @Test
    void workThatThrowsStoresNothing() {
        assertThatThrownBy(() -> db.write(tx -> {
                    tx.deleteAll(A);
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        assertThat(items()).hasSize(3);
    }

    @Test
    void everyKindOfReadConflictsWithAChangeToItsAnswer() {
        List<Consumer<Transaction>> reads = List.of(
                tx -> tx.contains(a(15)),
                tx -> tx.next(a(10), A),
                tx -> tx.previous(a(20), A),
                tx -> tx.count(A),
                tx -> tx.rank(a(20)),
                tx -> tx.itemAt(1),
                tx -> tx.scan(A).limit(2).forEach(item -> {}),
                tx -> tx.scanBackward(A).forEach(item -> {}),
                tx -> tx.children(A).forEach(item -> {}),
                tx -> tx.bookmark(a(10), A).orElseThrow().next());
        for (Consumer<Transaction> read : reads) {
            assertThat(conflicts(TransactionOptions.defaults(), read, tx -> tx.insert(a(15))))
                    .isTrue();
            db.write(tx -> tx.delete(a(15)));
            assertThat(conflicts(SNAPSHOT, read, tx -> tx.insert(a(15)))).isFalse();
            db.write(tx -> tx.delete(a(15)));
        }
    }

    @Test
    void aChangeBeyondWhatWasReadIsNoConflict() {
        Consumer<Transaction> reads = tx -> {
            tx.contains(a(24));
            tx.next(a(10), A);
            tx.previous(a(40), A);
            try (Stream<Item> scan = tx.scan(A)) {
                assertThat(scan.findFirst()).contains(a(10));
            }
        };
        assertThat(conflicts(TransactionOptions.defaults(), reads, tx -> tx.insert(a(25))))
                .isFalse();
        assertThat(items()).contains(a(25), OUT);
    }

    @ParameterizedTest
    @EnumSource
    void writesOfOneItemConflictAtEveryLevel(Isolation isolation) {
        TransactionOptions how = TransactionOptions.defaults().isolation(isolation);
        assertThat(conflicts(how, tx -> tx.insert(a(1)), tx -> tx.insert(a(1)))).isTrue();
        assertThat(conflicts(how, tx -> tx.delete(a(10)), tx -> tx.delete(a(10))))
                .isTrue();
        assertThat(conflicts(how, tx -> tx.insert(a(20)), tx -> tx.delete(a(20))))
                .isTrue();
        assertThat(conflicts(how, tx -> tx.delete(a(2)), tx -> tx.insert(a(2)))).isTrue();
        assertThat(conflicts(how, tx -> tx.deleteAll(A), tx -> tx.insert(a(3)))).isTrue();
        assertThat(conflicts(how, tx -> tx.insert(a(4)), tx -> tx.insert(a(5)))).isFalse();
    }

    @Test
    void aTransactionThatChangedNothingNeverFailsAndMakesNoCommit() {
        try (Transaction tx = db.begin()) {
            tx.count(A);
            tx.insert(a(1));
            tx.delete(a(1));
            db.write(other -> other.deleteAll(A));
            assertThat(tx.commit()).isEqualTo(1);
        }
        assertThat(db.history().latest()).isEqualTo(2);
    }

    @Test
    void veryManyReadsAreStillAllChecked() {
        Consumer<Transaction> reads = tx -> {
            for (int i = 0; i < 20_000; i++) {
                tx.contains(a(2L * i));
            }
        };
        assertThat(conflicts(TransactionOptions.defaults(), reads, tx -> tx.insert(a(1234))))
                .isTrue();
        assertThat(conflicts(TransactionOptions.defaults(), reads, tx -> tx.insert(Item.of("b"))))
                .isFalse();
    }

    @Test
    void aSavepointCanBeReturnedToAgainButLaterOnesCannot() {
        db.write(tx -> {
            tx.insert(a(1));
            Transaction.Savepoint first = tx.savepoint();
            tx.deleteAll(A);
            Transaction.Savepoint second = tx.savepoint();
            tx.rollbackTo(first);
            tx.insert(a(2));
            tx.rollbackTo(first);
            assertThatThrownBy(() -> tx.rollbackTo(second)).hasMessageContaining("rolled back past");
        });
        assertThat(items()).containsExactly(a(1), a(10), a(20), a(30));
    }

    @Test
    void aStreamSeesLaterWritesAndABookmarkDoesNot() {
        db.write(tx -> {
            Bookmark first = tx.bookmark(A, A).orElseThrow();
            List<Item> seen = tx.scan(A)
                    .peek(item -> tx.delete(a(20)))
                    .peek(item -> tx.insert(a(25)))
                    .toList();
            assertThat(seen).containsExactly(a(10), a(25), a(30));
            assertThat(first.next().map(Bookmark::item)).contains(a(20));
            assertThat(first.item()).isEqualTo(a(10));
            assertThat(first.previous()).isEmpty();
        });
    }

    @Test
    void limitsAreRefusedByNameAndLeaveTheTransactionUsable() {
        try (Transaction tx = db.begin()) {
            assertThatThrownBy(() -> tx.insert(Item.of("x".repeat(2047)))).hasMessageContaining("at most 2048 bytes");
            assertThat(tx.insert(Item.of("x".repeat(2046)))).isTrue();
            Transaction.Savepoint small = tx.savepoint();
            assertThatThrownBy(() -> fillPastTheLimit(tx))
                    .isInstanceOf(TransactionTooLargeException.class)
                    .hasMessageContaining("larch.transactions.max-size");
            tx.rollbackTo(small);
            tx.commit();
        }
        assertThat(items()).hasSize(4);
    }

    @Test
    void aBulkTransactionKeepsTheCommitsMadeMeanwhileAndStillConflicts() {
        TransactionOptions bulk = SNAPSHOT.bulk(true);
        Consumer<Transaction> reversed = tx -> {
            tx.insert(a(7));
            tx.delete(a(7));
            fillPastTheLimit(tx);
        };
        assertThat(conflicts(bulk, reversed, tx -> tx.insert(a(7)))).isTrue();
        assertThat(conflicts(bulk, this::fillPastTheLimit, tx -> tx.insert(Item.of("many", 5L))))
                .isTrue();
        long logged = db.statistics().logBytes();
        assertThat(conflicts(bulk, this::fillPastTheLimit, tx -> tx.delete(a(10))))
                .isFalse();
        assertThat(db.statistics().logBytes() - logged).isLessThan(500);
        assertThat(items()).hasSize(20_004).contains(a(7)).doesNotContain(a(10));
    }

    @Test
    void whatHasEndedCannotBeUsed() {
        Snapshot snapshot = db.snapshot();
        Stream<Item> scan = snapshot.scan(A);
        snapshot.close();
        assertThatThrownBy(scan::toList).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> db.write(tx -> {
                    tx.insert(OUT);
                    db.close();
                }))
                .isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(db::snapshot).hasMessageContaining("closed");
    }

    private void fillPastTheLimit(Transaction tx) {
        for (long i = 0; i < 20_000; i++) {
            tx.insert(Item.of("many", i));
        }
    }

    private boolean conflicts(TransactionOptions how, Consumer<Transaction> first, Consumer<Transaction> meanwhile) {
        db.write(tx -> tx.delete(OUT));
        try (Transaction tx = db.begin(how)) {
            first.accept(tx);
            tx.insert(OUT);
            db.write(meanwhile);
            tx.commit();
            return false;
        } catch (ConflictException e) {
            assertThat(items()).doesNotContain(OUT);
            return true;
        }
    }

    private List<Item> items() {
        return db.read(snapshot -> snapshot.scan(Item.of()).toList());
    }

    private static Item a(long n) {
        return A.append(n);
    }
}
