package dev.larchdb.engine.internal.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.AlteredStorage;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.item.Item;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Pages that pass their checksums, but are not the ones that the tree should have. */
class VerifyTest {
    @Test
    void aSoundTreeHasNoProblems() {
        assertThat(verifyReading(id -> id)).isEmpty();
    }

    @Test
    void leavesInTheWrongPlaceAreOutOfOrder() {
        assertThat(verifyReading(id -> id == 3 ? 4 : id)).anyMatch(problem -> problem.contains("out of order"));
    }

    @Test
    void aWrongCountIsReportedWithItsPage() {
        assertThat(verifyReading(id -> id == 2 ? 1 : id))
                .anyMatch(problem -> problem.contains("page 2") && problem.contains("is counted as"));
    }

    @Test
    void aMissingPageIsReported() {
        assertThat(verifyReading(id -> id == 2 ? 9999 : id)).anyMatch(problem -> problem.contains("no such page"));
    }

    private static List<String> verifyReading(LongUnaryOperator instead) {
        Storage real = new MemoryStorage();
        Storage storage = AlteredStorage.of(real, "getPage", id -> real.getPage(instead.applyAsLong((Long) id[0])));
        try (LarchDatabase db = TestDatabases.open(LarchOptions.inMemory().cacheSize(1024), storage, false)) {
            db.write(tx -> LongStream.range(0, 2500).forEach(i -> tx.insert(Item.of(i, "-".repeat((int) i / 200)))));
            db.checkpoint();
            return db.verify();
        }
    }
}
