package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.Item;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Runs of ascending inserts, which need no search, among other keys and other edits, beside a {@code TreeSet}. */
class InsertRunTest {
    private static final int KEYS = 60_000;

    private final Random random = new Random(Long.getLong("larch.seed", 1));
    private final NavigableSet<Item> model = new TreeSet<>();

    private static Item item(long number) {
        return Item.of(number / 50, number, "x".repeat((int) (number % 7 * 20)));
    }

    @Test
    void runsThatMeetKeysAndCrossLeavesKeepTheOrderAndTheCounts() {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            for (int commit = 0; commit < 20; commit++) {
                db.write(tx -> {
                    for (int run = 0; run < 30; run++) {
                        run(tx);
                    }
                });
            }
            List<Item> stored = db.read(snapshot -> snapshot.scan(Item.of()).toList());
            assertThat(stored).isEqualTo(List.copyOf(model));
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aRunThatGoesOnLeavesAFrozenViewAsItWas() {
        try (LarchDatabase db = LarchDatabase.inMemory();
                Transaction tx = db.begin()) {
            for (long number = 0; number < 10; number++) {
                tx.insert(Item.of(number));
            }
            Bookmark last = tx.bookmark(Item.of(9L), Item.of()).orElseThrow();
            tx.insert(Item.of(10L));

            assertThat(last.next()).isEmpty();
        }
    }

    private void run(Transaction tx) {
        long number = random.nextInt(KEYS);
        for (int left = random.nextInt(200); left > 0; left--) {
            number += random.nextInt(20) == 0 ? random.nextInt(-3, 30) : 1;
            Item item = item(Math.max(0, number));
            assertThat(tx.insert(item)).isEqualTo(model.add(item));
            if (random.nextInt(50) == 0) {
                Item other = item(random.nextBoolean() ? random.nextInt(KEYS) : Math.max(0, number - 1));
                assertThat(tx.delete(other)).isEqualTo(model.remove(other));
            } else if (random.nextInt(500) == 0) {
                Item group = item.prefix(1);
                tx.deleteAll(group);
                model.subSet(group, Item.of((Long) group.get(0) + 1)).clear();
            }
        }
    }
}
