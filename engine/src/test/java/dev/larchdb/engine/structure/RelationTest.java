package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The model is the set of all facts, each a row's key, a column and one value. */
class RelationTest extends ModelContract<Set<RelationTest.Fact>> {
    private static final List<String> COLUMNS = List.of("id", "first name", "tags");
    private static final List<Object> IN_ORDER =
            List.of(1L, 1.0, "", "x".repeat(3000) + "a", "x".repeat(3000) + "b", Item.of(1), Item.of(1, null, "a"));

    record Fact(Item key, String column, Object value) {}

    @Override
    protected Set<Fact> emptyModel() {
        return new HashSet<>();
    }

    @Override
    protected Set<Fact> copy(Set<Fact> model) {
        return new HashSet<>(model);
    }

    @Override
    protected void step(Transaction tx, Set<Fact> model, Random random) {
        Relation relation = relation(tx);
        Item key = any(random, ItemSetTest.ITEMS);
        String column = any(random, COLUMNS);
        Object value = any(random, IN_ORDER);
        switch (random.nextInt(12)) {
            case 0, 1 ->
                assertThat(relation.remove(key, column, value)).isEqualTo(model.remove(new Fact(key, column, value)));
            case 2 ->
                assertThat(relation.delete(key))
                        .isEqualTo(model.removeIf(f -> f.key().equals(key)));
            case 3, 4 -> {
                List<Object> values = random.nextBoolean() ? List.of() : List.of(value, any(random, IN_ORDER));
                relation.set(key, column, values);
                model.removeIf(fact -> fact.key().equals(key) && fact.column().equals(column));
                values.forEach(each -> model.add(new Fact(key, column, each)));
            }
            case 5 -> {
                boolean indexed = relation.indexedColumns().contains(column);
                assertThat(indexed ? relation.addIndex(column) : relation.dropIndex(column))
                        .isFalse();
                assertThat(indexed ? relation.dropIndex(column) : relation.addIndex(column))
                        .isTrue();
            }
            default -> assertThat(relation.add(key, column, value)).isEqualTo(model.add(new Fact(key, column, value)));
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Set<Fact> model) {
        Relation relation = relation(space);
        List<Item> keys = model.stream().map(Fact::key).distinct().sorted().toList();
        assertThat(relation.size()).isEqualTo(keys.size());
        for (Item key : ItemSetTest.ITEMS) {
            assertThat(relation.keys(key).toList())
                    .isEqualTo(keys.stream().filter(k -> k.startsWith(key)).toList());
            assertThat(relation.row(key))
                    .isEqualTo(model.stream()
                            .filter(fact -> fact.key().equals(key))
                            .sorted(Comparator.comparing(fact -> IN_ORDER.indexOf(fact.value())))
                            .collect(Collectors.groupingBy(
                                    Fact::column, Collectors.mapping(Fact::value, Collectors.toList()))));
        }
        for (String column : COLUMNS) {
            for (Object value : IN_ORDER) {
                assertThat(relation.find(column, value).toList())
                        .isEqualTo(keys.stream()
                                .filter(key -> model.contains(new Fact(key, column, value)))
                                .toList());
            }
        }
    }

    @Override
    protected void assertSound(ItemSpace space) {
        assertThat(relation(space).keys(Item.of()).map(relation(space)::row)).noneMatch(Map::isEmpty);
    }

    @Test
    void rowsAndColumnsAppearAsTheyAreUsed() {
        db.write(tx -> {
            Relation credits = Relation.of(tx, "credits");
            credits.add(Item.of("Blue", 1), "plays", "dulcimer");
            credits.add(Item.of("Blue", 1), "plays", "guitar");
            credits.add(Item.of("Hejira"), "plays", "guitar");
            credits.add(Item.of("Hejira"), "recorded", Item.of(1976, "Hollywood"));
            credits.addIndex("plays");
            assertThat(credits.get(Item.of("Blue", 1), "plays")).containsExactly("dulcimer", "guitar");
            assertThat(credits.find("plays", "guitar")).containsExactly(Item.of("Blue", 1), Item.of("Hejira"));

            assertThatThrownBy(() -> credits.add(Item.of(1), "a.b", 1)).hasMessageContaining("has no dot");
            credits.drop();
            assertThat(Schema.of(tx).definitions()).isEmpty();
        });
    }

    @Test
    void anIndexFindsARowWithoutReadingTheOthers() {
        db.write(tx -> {
            for (int i = 0; i < 1_000; i++) {
                relation(tx).add(Item.of(i), "square", i * i);
            }
            relation(tx).addIndex("square");
        });
        try (Snapshot snapshot = db.snapshot()) {
            assertThat(relation(snapshot).find("square", 144)).containsExactly(Item.of(12));
            assertThat(Keys.of(snapshot).keysRead()).isLessThan(30);
        }
    }

    private static Relation relation(ItemSpace space) {
        return Relation.of(space, "relation");
    }
}
