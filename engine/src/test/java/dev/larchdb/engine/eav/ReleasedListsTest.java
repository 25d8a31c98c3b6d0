package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.ReleasedEngine;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release numbers a list 0, 1, 2 and so on. This version leaves gaps, and goes below zero. */
class ReleasedListsTest {
    private static final int TRACKS = 2000;

    @TempDir
    Path directory;

    private URLClassLoader loader;
    private final List<Long> list = new ArrayList<>();

    /** Opens the database, checks that it holds the list, and edits both in every way. */
    static final class Editor implements BiConsumer<Path, List<Long>> {
        @Override
        public void accept(Path directory, List<Long> list) {
            try (LarchDatabase db =
                    LarchDatabase.open(LarchOptions.at(directory).durability(Durability.ASYNC))) {
                Random random = new Random(list.hashCode());
                for (int round = 0; round < 20; round++) {
                    assertThat(stored(db)).isEqualTo(list);
                    Long track = random.nextLong(TRACKS);
                    switch (round % 5) {
                        case 0 -> {
                            list.add(track);
                            db.write(tx -> Entities.of(tx).link("Playlist", 1L, "tracks", track));
                        }
                        case 1 -> {
                            Long first = list.get(0);
                            list.removeIf(first::equals);
                            db.write(tx -> Entities.of(tx).unlink("Playlist", 1L, "tracks", first));
                        }
                        case 2 -> store(db, list, all -> all.add(random.nextInt(all.size()), track));
                        case 3 -> store(db, list, all -> Collections.swap(all, 1, random.nextInt(all.size())));
                        default -> store(db, list, all -> all.addAll(0, List.of(track, 5L, track + 1)));
                    }
                }
                assertThat(stored(db)).isEqualTo(list);
                assertThat(db.verify()).isEmpty();
            }
        }

        static List<Object> stored(LarchDatabase db) {
            return db.read(snapshot ->
                    Entities.of(snapshot).links("Playlist", 1L, "tracks").toList());
        }

        static void store(LarchDatabase db, List<Long> list, Consumer<List<Long>> edit) {
            edit.accept(list);
            db.write(tx -> Entities.of(tx).setLinks("Playlist", 1L, "tracks", list));
        }
    }

    static final class Creator implements BiConsumer<Path, List<Long>> {
        @Override
        public void accept(Path directory, List<Long> list) {
            try (LarchDatabase db = LarchDatabase.open(directory)) {
                db.write(tx -> {
                    Schema.of(tx)
                            .define(
                                    EntityDefinition.of("Track"),
                                    EntityDefinition.of("Playlist").with("tracks", Link.toList("Track")));
                    LongStream.rangeClosed(0, TRACKS)
                            .forEach(id -> Entities.of(tx).insert("Track", Map.of("id", id)));
                    Entities.of(tx).insert("Playlist", Map.of("id", 1L));
                });
                Editor.store(db, list, all -> LongStream.range(0, TRACKS).forEach(all::add));
            }
        }
    }

    @BeforeEach
    void theReleaseWritesAList() throws IOException, ReflectiveOperationException {
        ReleasedEngine.assumeBuilt();
        loader = ReleasedEngine.loader();
        onTheRelease(Creator.class);
    }

    @AfterEach
    void closeLoader() throws IOException {
        if (loader != null) {
            loader.close();
        }
    }

    private void onTheRelease(Class<?> work) throws ReflectiveOperationException {
        ReleasedEngine.<BiConsumer<Path, List<Long>>>twinOf(work, loader).accept(directory, list);
    }

    private long keysLogged(LarchDatabase db, Consumer<List<Long>> edit) {
        long before = db.history().latest();
        Editor.store(db, list, edit);
        assertThat(Editor.stored(db)).isEqualTo(list);
        return EntityFixture.keysChanged(db, before);
    }

    @Test
    void eachVersionReadsAndEditsWhatTheOtherWrote() throws ReflectiveOperationException {
        for (int turn = 0; turn < 2; turn++) {
            new Editor().accept(directory, list);
            onTheRelease(Editor.class);
        }
    }

    @Test
    void aListWithoutGapsIsSpreadOnlyForAnInsertWithinItAndOnlyOnce() {
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            assertThat(keysLogged(db, all -> all.add(0, 7L))).isEqualTo(2);
            assertThat(keysLogged(db, all -> Collections.swap(all, 5, 1900))).isEqualTo(8);
            assertThat(keysLogged(db, all -> Collections.swap(all, 900, 901))).isLessThanOrEqualTo(8);
            assertThat(keysLogged(db, all -> all.add(500, 7L))).isLessThanOrEqualTo(4 * 500 + 2);
            assertThat(keysLogged(db, all -> all.add(500, 8L))).isEqualTo(2);
            assertThat(keysLogged(db, all -> all.add(250, 9L))).isEqualTo(2);
        }
    }
}
