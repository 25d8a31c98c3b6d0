package dev.larchdb.engine.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A database whose second commit is dated in the year 2200, and whose third set the time back. */
class SetBackFixtureTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("set-back");
    private static final Instant WRONG = Instant.parse("2200-01-01T00:00:00Z");

    @Test
    void theWronglyDatedCommitCountsAsMadeJustBeforeTheNext(@TempDir Path path) throws IOException {
        if (Boolean.getBoolean("larch.writeFixture") && !Files.exists(FIXTURE)) {
            write(path.resolve("new"));
        }
        Fixtures.copy(FIXTURE, path.resolve("db"));
        try (LarchDatabase db = LarchDatabase.open(Fixtures.options(path.resolve("db")));
                Snapshot now = db.snapshot()) {
            List<Instant> times = db.history().commits(1, 4).map(Commit::time).toList();
            assertThat(times).isSorted().allMatch(WRONG::isAfter);
            assertThat(times.get(1)).isEqualTo(times.get(2).minusNanos(1000));
            assertThat(now.scan(Item.of())).containsExactly(Item.of(1L), Item.of(3L), Item.of(4L));
            assertThat(db.verify()).isEmpty();
        }
    }

    private static void write(Path path) throws IOException {
        insert(path, 1);
        try (Storage storage = FileStorage.open(path, false)) {
            Stamp wrong = new Stamp(1, Stamp.microsOf(WRONG), 100);
            storage.append(
                    List.of(CommitRecord.of(wrong, CommitRecord.Label.NONE, List.of())
                            .toLogRecord(0)),
                    true);
        }
        insert(path, 3);
        insert(path, 4);
        Fixtures.copy(path, FIXTURE);
    }

    private static void insert(Path path, long n) {
        try (LarchDatabase db = LarchDatabase.open(Fixtures.options(path))) {
            db.write(tx -> tx.insert(Item.of(n)));
        }
    }
}
