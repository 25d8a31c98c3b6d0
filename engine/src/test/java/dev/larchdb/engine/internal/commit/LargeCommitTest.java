package dev.larchdb.engine.internal.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Faults;
import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.item.Item;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large transactions that others have overtaken, before their commit began and while it was on its way to the lock. */
class LargeCommitTest {
    private final MemoryStorage real = new MemoryStorage();
    private @Nullable Runnable onTheWay;
    private boolean counting;
    private long atLock;
    private long underLock;

    // Pacing asks for the pages' size just before the lock, and under it a commit first asks for room and last appends.
    private final Storage storage = Faults.around(Storage.class, real, step -> {
        if (step.equals("before pageBytes") && onTheWay != null) {
            Runnable once = onTheWay;
            onTheWay = null;
            once.run();
        } else if (counting && step.equals("before requireRoom")) {
            atLock = leavesRead();
        } else if (counting && step.equals("before append")) {
            underLock = leavesRead() - atLock;
        }
    });
    private final LarchDatabase db = TestDatabases.open(LarchOptions.inMemory(), storage, false);

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void theWorkUnderTheCommitLockDoesNotGrowWithTheTransaction() {
        db.write(tx -> IntStream.range(0, 20_000).forEach(i -> tx.insert(Item.of("row", 2L * i))));
        try (Transaction large = db.begin()) {
            for (long i = 0; i < 20_000; i++) {
                assertThat(large.contains(Item.of("row", 2 * i))).isTrue();
                large.insert(Item.of("row", 2 * i + 1));
            }
            db.write(tx -> IntStream.range(0, 5000).forEach(i -> tx.insert(Item.of("before", (long) i))));
            onTheWay = () -> {
                db.write(tx -> tx.insert(Item.of("on the way")));
                counting = true;
            };
            large.commit();
        }
        assertThat(underLock).isBetween(1L, 50L);
        assertThat(all()).hasSize(45_001);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEditThatWasReversedStillConflicts(boolean late) {
        try (Transaction large = db.begin(TransactionOptions.defaults().isolation(Isolation.SNAPSHOT))) {
            IntStream.range(0, 5000).forEach(i -> large.insert(Item.of("row", (long) i)));
            large.insert(Item.of("brief"));
            large.delete(Item.of("brief"));
            overtake(late, () -> db.write(tx -> tx.insert(Item.of("brief"))));
            assertThatThrownBy(large::commit).isInstanceOf(ConflictException.class);
        }
        assertThat(db.statistics().conflicts()).isOne();
        assertThat(all()).containsExactly(Item.of("brief"));
    }

    @Test
    void randomOnesConflictExactlyWhenAKeyThatTheyTouchedHasChanged() {
        Random random = new Random(14);
        TreeSet<Item> model = new TreeSet<>();
        int conflicts = 0;
        for (int round = 0; round < 120; round++) {
            Set<Item> touched = new HashSet<>();
            Set<Item> mine = new HashSet<>();
            Set<Item> theirs = new HashSet<>();
            try (Transaction large = db.begin()) {
                for (int i = 0; i < 1200; i++) {
                    Item item = Item.of(2L * random.nextInt(3000));
                    touched.add(item);
                    if (random.nextBoolean()) {
                        assertThat(large.contains(item)).isEqualTo(model.contains(item) != mine.contains(item));
                    } else {
                        toggle(large, item);
                        toggle(mine, item);
                    }
                }
                for (int i = random.nextInt(4) == 0 ? 3000 : 5; i > 0; i--) {
                    theirs.add(Item.of(2L * random.nextInt(3000) + (i <= 2 ? 0 : 1)));
                }
                overtake(random.nextBoolean(), () -> db.write(tx -> theirs.forEach(item -> toggle(tx, item))));
                if (Collections.disjoint(touched, theirs)) {
                    large.commit();
                    mine.forEach(item -> toggle(model, item));
                } else {
                    assertThatThrownBy(large::commit).isInstanceOf(ConflictException.class);
                    conflicts++;
                }
            }
            theirs.forEach(item -> toggle(model, item));
            assertThat(all()).isEqualTo(List.copyOf(model));
        }
        assertThat(conflicts).isBetween(20, 100);
        assertThat(db.verify()).isEmpty();
    }

    private void overtake(boolean late, Runnable writer) {
        if (late) {
            onTheWay = writer;
        } else {
            writer.run();
        }
    }

    private static void toggle(Transaction tx, Item item) {
        if (!tx.insert(item)) {
            tx.delete(item);
        }
    }

    private static void toggle(Set<Item> set, Item item) {
        if (!set.add(item)) {
            set.remove(item);
        }
    }

    private List<Item> all() {
        return db.read(snapshot -> snapshot.scan(Item.of()).toList());
    }

    private long leavesRead() {
        Statistics statistics = db.statistics();
        return statistics.cacheHits() + statistics.cacheMisses();
    }
}
