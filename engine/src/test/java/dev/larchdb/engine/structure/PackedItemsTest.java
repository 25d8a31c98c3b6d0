package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PackedItemsTest extends ModelContract<Map<Item, Object[]>> {
    private static final int FIELDS = 4;
    private static final List<Item> KEYS =
            List.of(Item.of(), Item.of("a"), Item.of("a", 1), Item.of("a", "\0"), Item.of("ab"), Item.of(255));
    private static final List<Object> VALUES = Arrays.asList(null, null, 1L, "a", 2.5, true);

    @Override
    protected Map<Item, Object[]> emptyModel() {
        return new TreeMap<>();
    }

    @Override
    protected Map<Item, Object[]> copy(Map<Item, Object[]> model) {
        return new TreeMap<>(model);
    }

    @Override
    protected void step(Transaction tx, Map<Item, Object[]> model, Random random) {
        PackedItems packed = PackedItems.of(tx, "packed");
        Item key = any(random, KEYS);
        switch (random.nextInt(3)) {
            case 0 -> {
                Object[] fields = new Object[random.nextInt(FIELDS + 1)];
                Arrays.setAll(fields, i -> any(random, VALUES));
                packed.put(key, fields);
                model.put(key, Arrays.copyOf(fields, FIELDS));
            }
            case 1 -> {
                Object[] fields = model.getOrDefault(key, new Object[FIELDS]).clone();
                int field = random.nextInt(FIELDS);
                fields[field] = any(random, VALUES);
                packed.set(key, field, fields[field]);
                model.put(key, fields);
            }
            default -> assertThat(packed.delete(key)).isEqualTo(model.remove(key) != null);
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Map<Item, Object[]> model) {
        PackedItems packed = PackedItems.of(space, "packed");
        for (Item key : KEYS) {
            List<Item> under =
                    model.keySet().stream().filter(k -> k.startsWith(key)).toList();
            assertThat(packed.scan(key).map(PackedItem::key)).containsExactlyElementsOf(under);
            assertThat(packed.count(key)).isEqualTo(under.size());
            Object[] fields = packed.get(key)
                    .map(item -> IntStream.range(0, FIELDS).mapToObj(item::get).toArray())
                    .orElse(null);
            assertThat(fields).isEqualTo(model.get(key));
        }
    }

    @Test
    void aFieldAddedLaterIsNullInOldItems() {
        db.write(tx -> {
            PackedItems plays = PackedItems.of(tx, "plays");
            plays.put(Item.of("track", 1), 120, "radio");
            plays.put(Item.of("track", 2), 45, "album", true);
            PackedItem old = plays.get(Item.of("track", 1)).orElseThrow();
            assertThat(old.get(0)).isEqualTo(120L);
            assertThat(old.get(2)).isNull();
        });

        assertThat(db.statistics().keys()).isEqualTo(2);
    }

    @Test
    void fieldsThatDoNotFitOneItemAreRefused() {
        db.write(tx -> {
            PackedItems packed = PackedItems.of(tx, "packed");
            packed.put(Item.of(1), "kept");

            assertThatThrownBy(() -> packed.set(Item.of(1), 1, "x".repeat(2048)))
                    .hasMessageContaining("the limit is 2048");
            assertThat(packed.get(Item.of(1))).contains(new PackedItem(Item.of(1), Item.of("kept")));
        });
    }
}
