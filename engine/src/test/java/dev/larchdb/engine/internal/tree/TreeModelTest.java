package dev.larchdb.engine.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.Changes;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random work on a database with a tiny cache, beside a {@code TreeSet}. */
class TreeModelTest {
    @TempDir
    Path directory;

    private Random random;
    private RandomItems items;
    private NavigableSet<Item> model = new TreeSet<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void theTreeItsSnapshotsAndItsHistoryEqualTheModel(long seed) {
        random = new Random(seed);
        items = new RandomItems(random);
        LarchOptions options = LarchOptions.at(directory)
                .durability(Durability.ASYNC)
                .cacheSize(seed % 2 == 0 ? 32 << 10 : 512 << 10)
                .maxTransactionSize(seed > 2 ? 200 << 10 : 16 << 20);
        Map<Long, NavigableSet<Item>> states = new HashMap<>(Map.of(0L, new TreeSet<>()));
        for (int opening = 0; opening < 3; opening++) {
            try (LarchDatabase db = LarchDatabase.open(options)) {
                List<Snapshot> open = new ArrayList<>();
                for (int round = 0; round < 10; round++) {
                    open.add(db.snapshot());
                    try (Transaction tx = db.begin(TransactionOptions.defaults().bulk(true))) {
                        edit(tx, random.nextInt(1200), round < 7 ? 75 : 25, 0);
                        states.put(tx.commit(), new TreeSet<>(model));
                    }
                    switch (random.nextInt(5)) {
                        case 0 -> db.checkpoint();
                        case 1 -> db.compact();
                        default -> {}
                    }
                }
                for (Snapshot snapshot : open) {
                    assertSame(snapshot, states.get(snapshot.commitNumber()));
                    snapshot.close();
                }
                assertHistory(db.history(), states);
                assertThat(db.verify()).isEmpty();
            }
        }
    }

    private void edit(Transaction tx, int steps, int insertPercent, int depth) {
        for (int step = 0; step < steps; step++) {
            Item item = items.item();
            int choice = random.nextInt(1000);
            if (choice < 3) {
                Item prefix = items.prefix();
                List<Item> gone = under(model, prefix).toList();
                assertThat(tx.deleteAll(prefix)).isEqualTo(gone.size());
                gone.forEach(model::remove);
            } else if (choice < 6 && depth < 2) {
                NavigableSet<Item> before = new TreeSet<>(model);
                Transaction.Savepoint savepoint = tx.savepoint();
                edit(tx, random.nextInt(400), insertPercent, depth + 1);
                if (random.nextBoolean()) {
                    tx.rollbackTo(savepoint);
                    model = before;
                }
                tx.release(savepoint);
            } else if (choice < 16) {
                probe(tx, model);
            } else if (choice < 10 * insertPercent) {
                assertThat(tx.insert(item)).isEqualTo(model.add(item));
            } else {
                Item victim = random.nextInt(5) == 0 || model.ceiling(item) == null ? item : model.ceiling(item);
                assertThat(tx.delete(victim)).isEqualTo(model.remove(victim));
            }
        }
    }

    private void assertHistory(History history, Map<Long, NavigableSet<Item>> states) {
        for (int i = 0; i < 4; i++) {
            long from = random.nextInt((int) history.latest() + 1);
            long to = 1L + random.nextInt((int) history.latest());
            try (Snapshot past = history.snapshotAt(from);
                    Changes diff = history.diff(from, to)) {
                assertSame(past, states.get(from));
                assertThat(diff.items().toList()).isEqualTo(difference(states.get(from), states.get(to)));
            }
            assertThat(history.commit(to).changes().items().toList())
                    .isEqualTo(difference(states.get(to - 1), states.get(to)));
        }
    }

    private static List<Change> difference(NavigableSet<Item> before, NavigableSet<Item> after) {
        TreeSet<Item> all = new TreeSet<>(before);
        all.addAll(after);
        return all.stream()
                .filter(item -> before.contains(item) != after.contains(item))
                .map(item -> new Change(item, after.contains(item)))
                .toList();
    }

    private void assertSame(ItemSpace space, NavigableSet<Item> expected) {
        assertThat(space.scan(Item.of()).toList()).isEqualTo(List.copyOf(expected));
        for (int i = 0; i < 10; i++) {
            probe(space, expected);
        }
    }

    private void probe(ItemSpace space, NavigableSet<Item> expected) {
        Item item = items.item();
        Item prefix = random.nextBoolean() ? items.prefix() : item.prefix(Math.min(1, item.size()));
        NavigableSet<Item> under = new TreeSet<>(under(expected, prefix).toList());
        int rank = expected.headSet(item).size();
        assertThat(space.contains(item)).isEqualTo(expected.contains(item));
        assertThat(space.count(prefix)).isEqualTo(under.size());
        assertThat(space.rank(item)).isEqualTo(rank);
        assertThat(space.itemAt(rank)).isEqualTo(Optional.ofNullable(expected.ceiling(item)));
        assertThat(space.next(item, prefix)).isEqualTo(Optional.ofNullable(under.higher(item)));
        assertThat(space.previous(item, prefix)).isEqualTo(Optional.ofNullable(under.lower(item)));
        assertThat(space.bookmark(item, prefix).map(Bookmark::item))
                .isEqualTo(Optional.ofNullable(under.ceiling(item)));
        assertThat(space.scanBackward(prefix).toList()).isEqualTo(List.copyOf(under.descendingSet()));
        assertThat(space.children(prefix).toList())
                .isEqualTo(under.stream()
                        .filter(other -> !other.equals(prefix))
                        .map(other -> other.prefix(prefix.size() + 1))
                        .distinct()
                        .toList());
    }

    private static Stream<Item> under(NavigableSet<Item> set, Item prefix) {
        return set.tailSet(prefix).stream().takeWhile(item -> item.startsWith(prefix));
    }
}
