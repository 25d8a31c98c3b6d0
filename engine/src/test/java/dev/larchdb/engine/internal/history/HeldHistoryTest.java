package dev.larchdb.engine.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.internal.history.Positions.Position;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How far a listener's position holds back the retention. */
class HeldHistoryTest {

    private static final LarchOptions NO_HISTORY = LarchOptions.inMemory().historyRetention(Duration.ZERO);

    @Test
    void historyIsKeptFromTheEarliestPositionUntilThatMovesOrIsForgotten() {
        try (LarchDatabase db = LarchDatabase.open(NO_HISTORY)) {
            fill(db, 5);
            store(db, "mail", 3);
            store(db, "search", 5);
            store(db, "copied", Positions.LOST);
            assertThat(oldestAfterCheckpoint(db)).isEqualTo(3);

            store(db, "mail", 7);
            assertThat(oldestAfterCheckpoint(db)).isEqualTo(5);

            db.write(tx -> List.of("mail", "search").forEach(name -> Positions.forget(KeyEditor.of(tx), name)));
            assertThat(oldestAfterCheckpoint(db)).isEqualTo(db.history().latest());
        }
    }

    @Test
    void aPositionHoldsNothingBackPastTheLongestHold() throws InterruptedException {
        try (LarchDatabase db = LarchDatabase.open(NO_HISTORY.historyMaxHold(Duration.ofMillis(1)))) {
            fill(db, 5);
            store(db, "mail", 1);
            Thread.sleep(5);

            assertThat(oldestAfterCheckpoint(db)).isEqualTo(6);
        }
    }

    @Test
    void aPositionHoldsNothingBackPastTheSizeOfHistoryOrAPurge() {
        try (LarchDatabase db = LarchDatabase.open(NO_HISTORY.historyMaxSize(50_000))) {
            fill(db, 1);
            store(db, "mail", 1);
            fill(db, 100);
            assertThat(oldestAfterCheckpoint(db)).isBetween(50L, 60L);

            db.purgeHistory();
            assertThat(db.history().oldest()).isEqualTo(102);
        }
    }

    private static void fill(LarchDatabase db, int commits) {
        for (int i = 0; i < commits; i++) {
            db.write(tx -> tx.insert(Item.of(db.history().latest(), "x".repeat(1000))));
        }
    }

    private static void store(LarchDatabase db, String name, long commit) {
        db.write(tx -> Positions.store(KeyEditor.of(tx), new Position(name, commit, true)));
    }

    private static long oldestAfterCheckpoint(LarchDatabase db) {
        db.checkpoint();
        return db.history().oldest();
    }
}
