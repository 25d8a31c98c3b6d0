package dev.larchdb.engine.item;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every {@link MutableItemSpace} does, whatever it is built on. */
public abstract class ItemSpaceContract {
    protected final LarchDatabase db = LarchDatabase.inMemory();

    protected abstract ItemSpace reading(Snapshot snapshot);

    protected abstract MutableItemSpace writing(Transaction tx);

    /** Returns strings and byte arrays of the lengths that this kind of space finds hardest. */
    protected abstract List<Object> longComponents();

    @AfterEach
    void closeDatabase() {
        db.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void equalsASortedSetThroughCommitsAndReopening(long seed, @TempDir Path directory) {
        Random random = new Random(seed);
        NavigableSet<Item> model = new TreeSet<>();
        for (int opening = 0; opening < 3; opening++) {
            try (LarchDatabase file =
                            LarchDatabase.open(LarchOptions.at(directory).durability(Durability.ASYNC));
                    Snapshot opened = file.snapshot()) {
                NavigableSet<Item> whenOpened = new TreeSet<>(model);
                file.write(tx -> {
                    for (int step = 0; step < 70; step++) {
                        edit(writing(tx), model, random);
                        ask(writing(tx), model, random);
                    }
                });
                assertThat(reading(opened).scan(Item.of()).toList()).isEqualTo(List.copyOf(whenOpened));
                assertThat(file.verify()).isEmpty();
            }
        }
    }

    @Test
    void anEmptySpaceAnswersEveryQuestion() {
        try (Snapshot snapshot = db.snapshot()) {
            ask(reading(snapshot), new TreeSet<>(), new Random(1));
            assertThat(reading(snapshot).itemAt(Long.MAX_VALUE)).isEmpty();
        }
    }

    @Test
    void aStreamSeesWhatItsTransactionWritesMeanwhile() {
        db.write(tx -> {
            MutableItemSpace space = writing(tx);
            List.of(1, 3, 5).forEach(n -> space.insert(longItem(n)));
            Iterator<Item> items = space.scan(Item.of()).iterator();

            assertThat(items.next()).isEqualTo(longItem(1));
            space.insert(longItem(2));
            space.delete(longItem(3));

            assertThat(items).toIterable().containsExactly(longItem(2), longItem(5));
        });
    }

    @Test
    void aBookmarkKeepsTheItemsAsTheyWere() {
        db.write(tx -> {
            MutableItemSpace space = writing(tx);
            List.of(1, 3).forEach(n -> space.insert(longItem(n)));
            space.insert(Item.of(new Index(1)));
            Bookmark first = space.bookmark(Item.of(), longItem(1).prefix(1)).orElseThrow();

            space.insert(longItem(2));
            space.delete(longItem(3));

            Bookmark second = first.next().orElseThrow();
            assertThat(second.item()).isEqualTo(longItem(3));
            assertThat(second.next()).isEmpty();
            assertThat(second.previous().map(Bookmark::item)).contains(longItem(1));
            assertThat(first.previous()).isEmpty();
        });
    }

    @Test
    void writersOfNeighbouringItemsDoNotConflict() {
        try (Transaction a = db.begin();
                Transaction b = db.begin()) {
            writing(a).insert(longItem(1));
            writing(b).insert(longItem(2));
            a.commit();
            b.commit();
        }
        try (Snapshot snapshot = db.snapshot()) {
            assertThat(reading(snapshot).scan(Item.of())).containsExactly(longItem(1), longItem(2));
        }
    }

    @Test
    void anItemInsertedUnderAPrefixThatWasCountedIsAConflict() {
        try (Transaction counter = db.begin()) {
            long count = writing(counter).count(longItem(1).prefix(1));
            writing(counter).insert(Item.of(true, count));
            db.write(tx -> writing(tx).insert(longItem(1)));

            assertThatThrownBy(counter::commit).isInstanceOf(ConflictException.class);
        }
    }

    private Item longItem(int last) {
        return Item.of(longComponents().get(0), last);
    }

    private Item anyItem(Random random) {
        List<Object> choices = new ArrayList<>(Arrays.asList(null, -1L, 255L, "", "a", new Index(0)));
        choices.addAll(longComponents());
        Item item = Item.of();
        for (int size = random.nextInt(4); size > 0; size--) {
            item = item.append(new Object[] {choices.get(random.nextInt(choices.size()))});
        }
        return item;
    }

    /** Returns an item of the model, or the start of one, more often than a new one. */
    private Item nearItem(NavigableSet<Item> model, Random random) {
        if (model.isEmpty() || random.nextInt(3) == 0) {
            return anyItem(random);
        }
        Item item = List.copyOf(model).get(random.nextInt(model.size()));
        return random.nextBoolean() ? item : item.prefix(random.nextInt(item.size() + 1));
    }

    private void edit(MutableItemSpace space, NavigableSet<Item> model, Random random) {
        int choice = random.nextInt(20);
        Item item = choice < 15 ? anyItem(random) : nearItem(model, random);
        if (choice < 16) {
            assertThat(space.insert(item)).isEqualTo(model.add(item));
        } else if (choice < 19 || (item.size() == 0 && random.nextInt(5) > 0)) {
            assertThat(space.delete(item)).isEqualTo(model.remove(item));
        } else {
            List<Item> doomed = model.stream().filter(i -> i.startsWith(item)).toList();
            assertThat(space.deleteAll(item)).isEqualTo(doomed.size());
            doomed.forEach(model::remove);
        }
    }

    private void ask(ItemSpace space, NavigableSet<Item> model, Random random) {
        Item item = nearItem(model, random);
        Item prefix = random.nextBoolean() ? item.prefix(random.nextInt(item.size() + 1)) : nearItem(model, random);
        NavigableSet<Item> under = new TreeSet<>(model);
        under.removeIf(candidate -> !candidate.startsWith(prefix));

        assertThat(space.contains(item)).isEqualTo(model.contains(item));
        assertThat(space.next(item, prefix)).isEqualTo(Optional.ofNullable(under.higher(item)));
        assertThat(space.previous(item, prefix)).isEqualTo(Optional.ofNullable(under.lower(item)));
        assertThat(space.bookmark(item, prefix).map(Bookmark::item))
                .isEqualTo(Optional.ofNullable(under.ceiling(item)));
        assertThat(space.count(prefix)).isEqualTo(under.size());
        assertThat(space.rank(item)).isEqualTo(model.headSet(item).size());
        int rank = random.nextInt(model.size() + 1);
        assertThat(space.itemAt(rank)).isEqualTo(model.stream().skip(rank).findFirst());
        assertThat(space.scan(prefix).toList()).isEqualTo(List.copyOf(under));
        assertThat(space.scan(item, prefix).toList()).isEqualTo(List.copyOf(new TreeSet<>(under).tailSet(item)));
        assertThat(space.scanBackward(prefix).toList()).isEqualTo(List.copyOf(under.descendingSet()));
        int depth = prefix.size();
        assertThat(space.children(prefix).toList())
                .isEqualTo(under.stream()
                        .filter(longer -> longer.size() > depth)
                        .map(longer -> longer.prefix(depth + 1))
                        .distinct()
                        .toList());
    }
}
