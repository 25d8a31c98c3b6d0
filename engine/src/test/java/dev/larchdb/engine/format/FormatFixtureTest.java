package dev.larchdb.engine.format;

import static dev.larchdb.engine.format.Fixtures.FORMAT_1;
import static dev.larchdb.engine.format.Fixtures.copy;
import static dev.larchdb.engine.format.Fixtures.options;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the committed databases of format 1, one closed and one as a crash left it, and checks all of each. */
class FormatFixtureTest {
    private static final int BULK_ITEMS = 1500;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"closed", "crashed"})
    void everythingReadsAsItWasWritten(String state) throws IOException {
        copy(FORMAT_1.resolve(state), directory);
        try (LarchDatabase db = LarchDatabase.open(options(directory))) {
            assertThat(db.verify()).isEmpty();
            try (Snapshot snapshot = db.snapshot()) {
                assertThat(EnumSet.complementOf(EnumSet.of(Space.LISTENER)))
                        .as("a key in every space but that of listeners, which has a fixture of its own")
                        .allMatch(space ->
                                Keys.of(snapshot).count(space.key().toBytes(), new byte[] {(byte) (space.tag() + 1)})
                                        > 0);
            }
            checkHistory(db.history());
            FixtureContent.check(db);
            FixtureEntities.check(db);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void theSameContentReadsTheSameWhenThePresentCodeWritesIt() throws IOException {
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(FixtureContent::write);
            db.write(FixtureEntities::write);
            db.write(FixtureEntities::changeSchema);
            db.write(FixtureChanges::write);
            db.write(FixtureChanges::changeSchema);
            FixtureContent.check(db);
            FixtureEntities.check(db);
            FixtureChanges.check(db);
        }
    }

    private static void checkHistory(History history) {
        assertThat(history.oldest()).isEqualTo(1);
        assertThat(history.latest()).isEqualTo(7);
        assertThat(history.commits(2, 7).map(Commit::time)).isSorted().doesNotHaveDuplicates();
        assertThat(history.commit(4).changes().items()).containsExactlyElementsOf(added("anchored"));
        assertThat(history.commit(5).changes().items()).containsExactlyElementsOf(added("in the tail"));
        Commit labelled = history.commit(6);
        assertThat(labelled.user()).contains("fixture");
        assertThat(labelled.note()).contains("nøte");
        assertThat(labelled.changes().items())
                .containsExactly(new Change(Item.of("forgotten"), false), new Change(Item.of("last"), true));
        try (Snapshot first = history.snapshotAt(1)) {
            assertThat(first.scan(Item.of())).containsExactly(Item.of("forgotten"));
        }
    }

    private static Iterable<Change> added(String name) {
        return LongStream.range(0, BULK_ITEMS)
                .mapToObj(i -> new Change(Item.of(name, i, i * i * 2654435761L), true))
                .toList();
    }
}
