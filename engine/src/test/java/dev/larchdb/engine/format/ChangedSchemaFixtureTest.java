package dev.larchdb.engine.format;

import static dev.larchdb.engine.format.Fixtures.copy;
import static dev.larchdb.engine.format.Fixtures.options;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a committed database of format 1 as it was before and after a change of schema that rewrote no value. */
class ChangedSchemaFixtureTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("schema");

    @TempDir
    Path directory;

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
}
