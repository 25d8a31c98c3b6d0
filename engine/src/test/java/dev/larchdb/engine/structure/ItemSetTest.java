package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ItemSetTest extends ModelContract<Map<Item, Set<Item>>> {
    static final List<Item> ITEMS = List.of(
            Item.of(),
            Item.of("a"),
            Item.of("a", null),
            Item.of("a", 1),
            Item.of(1),
            Item.of(1.0),
            Item.of(new BigDecimal("1.00")),
            Item.of(new byte[] {-1, 0}, true));

    @Override
    protected Map<Item, Set<Item>> emptyModel() {
        Map<Item, Set<Item>> model = new TreeMap<>();
        ITEMS.subList(0, 4).forEach(prefix -> model.put(prefix, new TreeSet<>()));
        return model;
    }

    @Override
    protected Map<Item, Set<Item>> copy(Map<Item, Set<Item>> model) {
        Map<Item, Set<Item>> copy = emptyModel();
        model.forEach((prefix, members) -> copy.get(prefix).addAll(members));
        return copy;
    }

    @Override
    protected void step(Transaction tx, Map<Item, Set<Item>> model, Random random) {
        Item prefix = any(random, List.copyOf(model.keySet()));
        ItemSet set = ItemSet.of(tx, prefix);
        Set<Item> expected = model.get(prefix);
        Item member = any(random, ITEMS);
        int choice = random.nextInt(12);
        if (choice < 8) {
            assertThat(set.add(member)).isEqualTo(expected.add(member));
        } else if (choice < 11) {
            assertThat(set.remove(member)).isEqualTo(expected.remove(member));
        } else {
            assertThat(set.clear()).isEqualTo(expected.size());
            expected.clear();
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Map<Item, Set<Item>> model) {
        model.forEach((prefix, members) -> {
            ItemSet set = ItemSet.of(space, prefix);
            assertThat(set.members().toList()).isEqualTo(List.copyOf(members));
            assertThat(set.size()).isEqualTo(members.size());
            ITEMS.forEach(item -> assertThat(set.contains(item)).isEqualTo(members.contains(item)));
        });
    }

    @Test
    void membersAreAddedSideBySide() {
        db.write(tx -> {
            ItemSet favourites = ItemSet.of(tx, Item.of("customer", 7, "favourites"));
            favourites.add(Item.of("album", 42));
            favourites.add(Item.of("artist", "Nina Simone"));
            assertThat(favourites.size()).isEqualTo(2);
        });

        commitSideBySide(
                db,
                tx -> ItemSet.of(tx, Item.of("a")).add(Item.of(1)),
                tx -> ItemSet.of(tx, Item.of("a")).add(Item.of(2)));
        long size = db.read(snapshot -> ItemSet.of(snapshot, Item.of("a")).size());
        assertThat(size).isEqualTo(2);
    }
}
