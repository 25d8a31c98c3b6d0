package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.check.EntityCheck;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EntityCheckTest extends EntityFixture {
    @BeforeEach
    void fill() {
        define(
                EntityDefinition.of("T")
                        .with("name", Scalar.STRING)
                        .with("peer", Link.toOne("T"))
                        .with("friends", Link.toSet("T"))
                        .with("queue", Link.toList("T"))
                        .withIndex(IndexDefinition.on("name").asUnique()),
                EntityDefinition.of("Sub").withParent("T"));
        save("T", "name", "x".repeat(1500));
        save("Sub", "name", "b", "peer", 1);
        write(entities -> {
            entities.link("T", 1, "friends", 2);
            entities.setLinks("T", 2, "queue", List.of(1, 2, 1));
        });
    }

    @Test
    void theLossOfAnyKeyIsFound() {
        List<byte[]> keys = allKeys();
        assertThat(keys).hasSizeGreaterThan(20);
        for (byte[] key : keys) {
            assertThat(problemsAfter(editor -> editor.delete(key, key.length))).isNotEmpty();
        }
    }

    @Test
    void aStrayKeyBesideAnyKeyIsFound() {
        for (byte[] key : allKeys()) {
            for (int at : new int[] {1, key.length - 1}) {
                byte[] stray = key.clone();
                stray[at] = (byte) (key[at] + 9);
                assertThat(problemsAfter(editor -> editor.insert(stray, stray.length)))
                        .isNotEmpty();
            }
        }
    }

    @Test
    void verifyNamesTheLinkThatLacksItsInverse() {
        byte[] inverse = allKeys().stream()
                .filter(key -> key[0] == Space.INVERSE.tag())
                .findFirst()
                .orElseThrow();
        db.write(tx -> KeyEditor.of(tx).delete(inverse, inverse.length));

        assertThat(db.verify()).containsExactly("The link T.peer from T 2 to T 1 has no inverse.");
        db.write(tx -> KeyEditor.of(tx).insert(inverse, inverse.length));
    }

    private List<byte[]> allKeys() {
        List<byte[]> keys = new ArrayList<>();
        try (Transaction tx = db.begin();
                Cursor cursor = KeyEditor.of(tx)
                        .ascending(
                                Space.ROW.key().toBytes(), Space.MIGRATION.key().toUpperBound())) {
            while (cursor.next()) {
                keys.add(cursor.copyKey());
            }
        }
        return keys;
    }

    private List<String> problemsAfter(Consumer<KeyEditor> damage) {
        List<String> problems = new ArrayList<>();
        try (Transaction tx = db.begin()) {
            damage.accept(KeyEditor.of(tx));
            new EntityCheck().check(KeyEditor.of(tx), problems::add);
        }
        return problems;
    }
}
