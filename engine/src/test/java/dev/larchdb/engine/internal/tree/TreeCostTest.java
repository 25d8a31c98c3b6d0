package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What work costs in leaves read and bytes held, on a database of 200,000 items that has just been opened. */
class TreeCostTest {
    private static final long ITEMS = 200_000;
    private static final long CACHE = 256 << 10;

    @TempDir
    Path directory;

    private LarchDatabase db;

    @BeforeEach
    void fillAndReopen() {
        try (LarchDatabase filling = LarchDatabase.open(directory)) {
            filling.write(tx -> {
                for (long i = 0; i < ITEMS; i++) {
                    tx.insert(item(i));
                }
            });
        }
        db = LarchDatabase.open(LarchOptions.at(directory).cacheSize(CACHE).maxTransactionSize(1 << 20));
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void openingReadsNoLeafAndCountsRanksAndOffsetsReadAFew() {
        assertThat(db.statistics().cacheMisses()).isZero();
        try (Snapshot snapshot = db.snapshot()) {
            assertThat(snapshot.count(Item.of("a long prefix that all of them share")))
                    .isEqualTo(ITEMS);
            assertThat(snapshot.rank(item(123_456))).isEqualTo(123_456);
            assertThat(snapshot.itemAt(77_777)).contains(item(77_777));
        }
        assertThat(db.statistics().cacheMisses()).isBetween(1L, 5L);
    }

    @Test
    void aScanLoadsEveryLeafOnceAndTheCacheKeepsItsSize() {
        assertThat(db.<Long>read(s -> s.scan(Item.of()).count())).isEqualTo(ITEMS);
        assertThat(db.statistics().cacheBytes()).isBetween(CACHE / 2, CACHE);
        assertThat(db.statistics().cacheMisses())
                .as("full leaves that hold the prefix once")
                .isBetween(100L, ITEMS * 8 / 4096);
    }

    @Test
    void deletingAHugePrefixLoadsLittleOfItAndLogsAReference() {
        long logged = db.statistics().logBytes();
        assertThat(db.<Long>writeAndGet(tx -> tx.deleteAll(Item.of()))).isEqualTo(ITEMS);
        assertThat(db.statistics().cacheMisses()).isLessThan(40);
        assertThat(db.history().commit(2).changes().items().count()).isEqualTo(ITEMS);
        assertThat(db.statistics().logBytes() - logged).isLessThan(2 << 20);
    }

    @Test
    void sparseLeavesMerge() {
        db.write(TransactionOptions.defaults().bulk(true), tx -> {
            for (long i = 0; i < ITEMS; i++) {
                if (i % 100 != 0) {
                    tx.delete(item(i));
                }
            }
        });
        db.close();
        db = LarchDatabase.open(directory);
        assertThat(db.<Long>read(s -> s.scan(Item.of()).count())).isEqualTo(ITEMS / 100);
        assertThat(db.statistics().cacheMisses()).isLessThan(20);
    }

    private static Item item(long i) {
        return Item.of("a long prefix that all of them share", i);
    }
}
