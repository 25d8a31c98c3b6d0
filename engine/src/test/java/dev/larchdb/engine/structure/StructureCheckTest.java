package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureCheckTest {
    private static final String LONG = "x".repeat(3000);

    @ParameterizedTest
    @CsvSource({
        "GLOBAL, 1, The global node (\"same\") does not hold",
        "BINARY_OBJECT, 1, The chunks of the large object (\"same\")",
        "CHARACTER_OBJECT, 0, The chunks of the large object (\"same\")",
        "TEXT, 0, does not have one place",
        "TEXT, 1, lacks the label or the text",
        "TEXT, 3, lacks the label or the text",
        "TREE, 0, has no parent",
        "TREE, 1, has no node",
        "CHAINED, 0, missing or left over",
        "CHAINED, 1, missing or left over",
        "TABLE, 0, neither live nor deleted",
        "TABLE, 2, is not one whole value",
        "TABLE, 4, has an entry for a value",
        "TABLE, 5, is missing from the index on c"
    })
    void verifyReportsAKeyThatIsLost(Space space, int rank, String problem) {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(StructureCheckTest::fillAll);
            assertThat(db.verify()).isEmpty();

            db.write(tx -> {
                Cursor cursor = Prefix.of(space.key()).ascending(KeyEditor.of(tx));
                cursor.skip(rank + 1L);
                KeyEditor.of(tx).delete(cursor.copyKey(), cursor.length());
            });

            assertThat(db.verify()).anySatisfy(found -> assertThat(found).contains(problem));
        }
    }

    @Test
    void structuresOfOneNameKeepApartAndTravelWithABackup(@TempDir Path folder) {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(tx -> {
                fillAll(tx);
                PackedItems.of(tx, "same").put(Item.of(), 1);
                tx.insert(Item.of("same"));
                assertThat(tx.deleteAll(Item.of())).isEqualTo(1);
            });
            db.backup(folder.resolve("copy"));
        }
        try (LarchDatabase copy = LarchDatabase.open(folder.resolve("copy"))) {
            copy.write(tx -> assertThat(List.of(
                            Global.of(tx, "same").get().orElseThrow(),
                            BinaryLargeObject.of(tx, Item.of("same")).length(),
                            CharacterLargeObject.of(tx, Item.of("same")).length(),
                            EditableText.of(tx, "same").line(0).text(),
                            PathTree.of(tx, "same").size(),
                            ChainedItems.of(tx, "same").itemAt(0).orElseThrow(),
                            RecordTable.of(tx, "same").find("c", LONG).size(),
                            PackedItems.of(tx, "same").count(Item.of())))
                    .containsExactly(LONG, 3000L, 3000L, LONG, 2L, Item.of(LONG), 1, 1L));
        }
    }

    private static void fillAll(Transaction tx) {
        Global.of(tx, "same").set(LONG);
        BinaryLargeObject.of(tx, Item.of("same")).set(new byte[3000]);
        CharacterLargeObject.of(tx, Item.of("same")).set(LONG);
        EditableText.of(tx, "same").append(LONG);
        PathTree.of(tx, "same").at("a").set(1);
        ChainedItems.of(tx, "same").insert(Item.of(LONG));
        RecordTable.of(tx, "same").addIndex("c");
        RecordTable.of(tx, "same").insert(Map.of("c", LONG));
    }
}
