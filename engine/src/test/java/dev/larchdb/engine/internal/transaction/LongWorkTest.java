package dev.larchdb.engine.internal.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.item.Item;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Snapshots that outlive checkpoints, and transactions that go through savepoints and bulk stages. */
class LongWorkTest {
    private final Random random = new Random(1);

    private static LarchDatabase open() {
        LarchOptions options = LarchOptions.inMemory().cacheSize(1 << 20).maxTransactionSize(256 << 10);
        return TestDatabases.open(options, new MemoryStorage(), false);
    }

    private void insert(Transaction tx, long group, int rows) {
        LongStream.range(0, rows).forEach(i -> tx.insert(RandomItems.noise(random, group, 1000)));
    }

    @Test
    void pagesThatOnlyALongSnapshotHasLeaveTheHeap() {
        try (LarchDatabase db = open()) {
            db.write(tx -> insert(tx, 0, 100));
            try (Snapshot old = db.snapshot()) {
                db.write(tx -> tx.deleteAll(Item.of()));
                for (int round = 0; round < 20; round++) {
                    db.write(tx -> insert(tx, 1, 200));
                    db.compact();
                }
                long misses = db.statistics().cacheMisses();
                assertThat(old.scan(Item.of()).toList()).hasSize(100);
                assertThat(db.statistics().cacheMisses() - misses).isGreaterThan(20);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 400", "400, 400", "400, 0"})
    void whatAnUndoneInsertToldStillCountsAsRead(int rowsBefore, int rowsAfter) {
        try (LarchDatabase db = open();
                Transaction tx = db.begin(TransactionOptions.defaults().bulk(true))) {
            Transaction.Savepoint start = tx.savepoint();
            insert(tx, 1, rowsBefore);
            assertThat(tx.insert(Item.of("claim"))).isTrue();
            insert(tx, 2, rowsAfter);
            tx.rollbackTo(start);
            tx.insert(Item.of("nobody has claimed"));

            db.write(other -> {
                assertThat(other.contains(Item.of("nobody has claimed"))).isFalse();
                other.insert(Item.of("claim"));
            });
            assertThatThrownBy(tx::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void aBulkTransactionDoesNotKeepEveryObjectThatItSaved() {
        int[] kept = {0};
        try (LarchDatabase db = open();
                Transaction tx = db.begin(TransactionOptions.defaults().bulk(true))) {
            KeyEditor editor = KeyEditor.of(tx);
            LongStream.range(0, 10_000)
                    .forEach(i -> editor.atomically(() -> {
                        editor.onUndo(() -> kept[0]++);
                        return tx.insert(Item.of(i));
                    }));
        }
        assertThat(kept[0]).isBetween(1, 3000);
    }

    @Test
    void whatATransactionKeepsToUndoIsLimitedAfterBulkWorkToo() {
        try (LarchDatabase db = open();
                Transaction tx = db.begin()) {
            KeyEditor editor = KeyEditor.of(tx);
            editor.inBulk(() -> {
                insert(tx, 1, 400);
                return true;
            });
            insert(tx, 2, 400);
            assertThatThrownBy(() -> LongStream.range(0, 10_000).forEach(i -> {
                        editor.onUndo(() -> {});
                        tx.insert(Item.of(3L, i));
                    }))
                    .isInstanceOf(TransactionTooLargeException.class);
        }
    }
}
