package dev.larchdb.engine.format;

import static dev.larchdb.engine.format.Fixtures.copy;
import static dev.larchdb.engine.format.Fixtures.options;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a committed database of format 1 as it was before and after a change of schema that rewrote no value. */
class ChangedSchemaFixtureTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("schema");

    @TempDir
    Path directory;

    @BeforeAll
    static void writeIfAsked(@TempDir Path live) throws IOException {
        if (Fixtures.isToBeWritten(FIXTURE)) {
            write(live, FixtureChanges::write, "before");
            write(live, FixtureChanges::changeSchema, "after");
        }
    }

    @Test
    void oldValuesReadUnderASchemaThatHadChanged() throws IOException {
        copy(FIXTURE.resolve("after"), directory);
        try (LarchDatabase db = LarchDatabase.open(options(directory))) {
            assertThat(db.verify()).isEmpty();
            FixtureChanges.check(db);
        }
    }

    @Test
    void oldValuesReadUnderASchemaThatChangesNow() throws IOException {
        copy(FIXTURE.resolve("before"), directory);
        try (LarchDatabase db = LarchDatabase.open(options(directory))) {
            assertThat(db.verify()).isEmpty();
            db.write(FixtureChanges::changeSchema);
            FixtureChanges.check(db);
            assertThat(db.verify()).isEmpty();
        }
    }

    private static void write(Path live, Consumer<Transaction> work, String state) throws IOException {
        try (LarchDatabase db = LarchDatabase.open(options(live))) {
            db.write(work);
            db.purgeHistory();
            db.compact();
        }
        copy(live, FIXTURE.resolve(state));
    }
}
