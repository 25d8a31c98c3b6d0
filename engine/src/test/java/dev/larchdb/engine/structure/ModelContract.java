package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every structure owes: under random edits it equals a model on the heap, and races cannot break it. */
public abstract class ModelContract<M> {
    public static final TransactionOptions SNAPSHOT_ISOLATION =
            TransactionOptions.defaults().isolation(Isolation.SNAPSHOT);

    protected final LarchDatabase db = LarchDatabase.inMemory();

    protected abstract M emptyModel();

    protected abstract M copy(M model);

    /** Makes one random change to both, and compares what they answer. */
    protected abstract void step(Transaction tx, M model, Random random);

    protected abstract void assertSame(ItemSpace space, M model);

    /** Looks at the outcome of a race, beyond what {@code verify} does. */
    protected void assertSound(ItemSpace space) {}

    @AfterEach
    void closeDatabase() {
        db.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void equalsItsModelThroughCommitsRollbacksAndReopening(long seed, @TempDir Path directory) {
        Random random = new Random(seed);
        M model = emptyModel();
        for (int opening = 0; opening < 3; opening++) {
            try (LarchDatabase file =
                            LarchDatabase.open(LarchOptions.at(directory).durability(Durability.ASYNC));
                    Snapshot opened = file.snapshot()) {
                M whenOpened = model;
                for (int round = 0; round < 8; round++) {
                    M edited = copy(model);
                    try (Transaction tx = file.begin()) {
                        steps(tx, edited, random, 15);
                        assertSame(tx, edited);
                        if (random.nextInt(5) > 0) {
                            tx.commit();
                            model = edited;
                        }
                    }
                }
                assertSame(opened, whenOpened);
                assertThat(file.verify()).isEmpty();
                long rawItems = file.read(snapshot -> snapshot.count(Item.of()));
                assertThat(rawItems).isZero();
            }
        }
    }

    @Test
    void racesAtSnapshotIsolationLeaveItSound() {
        Random random = new Random(3);
        int conflicts = 0;
        for (int race = 0; race < 120; race++) {
            try (LarchDatabase fresh = LarchDatabase.inMemory()) {
                M model = emptyModel();
                fresh.write(tx -> steps(tx, model, random, 10));
                if (conflict(fresh, tx -> steps(tx, copy(model), random, 2), tx -> steps(tx, copy(model), random, 2))) {
                    conflicts++;
                }
                assertThat(fresh.verify()).isEmpty();
                try (Snapshot snapshot = fresh.snapshot()) {
                    assertSound(snapshot);
                }
            }
        }
        assertThat(conflicts).isBetween(1, 119);
    }

    @Test
    void takesNoSpaceWhileUnused() {
        db.write(tx -> assertSame(tx, emptyModel()));

        assertThat(db.statistics().keys()).isZero();
    }

    /** Runs two transactions side by side at snapshot isolation, and tells whether the second failed to commit. */
    public static boolean conflict(LarchDatabase db, Consumer<Transaction> first, Consumer<Transaction> second) {
        try (Transaction a = db.begin(SNAPSHOT_ISOLATION);
                Transaction b = db.begin(SNAPSHOT_ISOLATION)) {
            first.accept(a);
            second.accept(b);
            a.commit();
            try {
                b.commit();
                return false;
            } catch (ConflictException e) {
                return true;
            }
        }
    }

    /** Commits two serializable transactions that began at one commit, and fails if they conflict. */
    public static void commitSideBySide(LarchDatabase db, Consumer<Transaction> first, Consumer<Transaction> second) {
        try (Transaction late = db.begin()) {
            db.write(first);
            second.accept(late);
            late.commit();
        }
    }

    public static <T> T any(Random random, List<? extends T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Returns a value that has a useful {@code equals}, and now and then one that is longer than an item. */
    public static Object anyValue(Random random) {
        return switch (random.nextInt(9)) {
            case 0 -> random.nextLong();
            case 1 -> BigDecimal.valueOf(random.nextInt(50) * 100L, random.nextInt(6) - 2);
            case 2 -> random.nextBoolean();
            case 3 -> random.nextGaussian();
            case 4 -> Instant.ofEpochSecond(random.nextInt(), random.nextInt(1_000_000_000));
            case 5 -> new UUID(random.nextLong(), random.nextLong());
            case 6 -> "x".repeat(any(random, List.of(1021, 1022, 1023, 2046, 2047, 5000)));
            default -> any(random, List.of("", "007", "10", "é\0🌲", "\uD800"));
        };
    }

    private void steps(Transaction tx, M model, Random random, int count) {
        for (int i = 0; i < count; i++) {
            step(tx, model, random);
        }
    }
}
