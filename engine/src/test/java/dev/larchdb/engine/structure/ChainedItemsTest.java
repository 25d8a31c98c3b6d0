package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.ItemSpaceContract;
import dev.larchdb.engine.item.MutableItemSpace;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChainedItemsTest extends ItemSpaceContract {
    @Override
    protected ItemSpace reading(Snapshot snapshot) {
        return ChainedItems.of(snapshot, "chain");
    }

    @Override
    protected MutableItemSpace writing(Transaction tx) {
        return ChainedItems.of(tx, "chain");
    }

    @Override
    protected List<Object> longComponents() {
        // A string of 1,022 fills one chunk exactly, and bytes of all ones have no simple successor.
        return List.of("x".repeat(3000), "x".repeat(1022), "x".repeat(1021), "x".repeat(2046), ones(1023), ones(2100));
    }

    @Test
    void itemsOfAMegabyteSortByTheirLastComponent() {
        db.write(tx -> {
            ChainedItems readings = ChainedItems.of(tx, "readings");
            String genome = "ACGT".repeat(250_000);
            readings.insert(Item.of(genome, 2));
            readings.insert(Item.of(genome, 1));
            assertThat(readings.scan(Item.of(genome)).map(item -> item.get(1))).containsExactly(1L, 2L);

            assertThat(tx.count(Item.of())).isZero();
            assertThat(ChainedItems.of(tx, "other").count(Item.of())).isZero();
            assertThat(readings.deleteAll(Item.of(genome))).isEqualTo(2);
        });

        assertThat(db.statistics().keys()).isZero();
    }

    @Test
    void deletingAllUnderAPrefixConflictsWithAnInsertThereAtSnapshotIsolation() {
        Item prefix = Item.of("x".repeat(3000));
        db.write(tx -> writing(tx).insert(prefix.append(1)));

        assertThat(ModelContract.conflict(
                        db,
                        tx -> writing(tx).insert(prefix.append(2)),
                        tx -> writing(tx).deleteAll(prefix)))
                .isTrue();
    }

    private static byte[] ones(int length) {
        byte[] ones = new byte[length];
        Arrays.fill(ones, (byte) 0xFF);
        return ones;
    }
}
