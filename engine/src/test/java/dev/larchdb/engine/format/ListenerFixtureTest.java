package dev.larchdb.engine.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.ReleasedEngine;
import dev.larchdb.engine.feed.internal.Recorder;
import dev.larchdb.engine.feed.internal.Subscription;
import dev.larchdb.engine.internal.history.Positions;
import dev.larchdb.engine.internal.history.Positions.Position;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A database with three positions of listeners. One of them has commit 5 still to handle. */
class ListenerFixtureTest {

    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("listeners");

    @TempDir
    Path path;

    /** Does what the release can to a database. It knows nothing of positions. */
    static final class User implements Consumer<Path> {
        @Override
        public void accept(Path directory) {
            try (LarchDatabase db = LarchDatabase.open(Fixtures.options(directory))) {
                assertThat(db.verify()).isEmpty();
                assertThat(db.<Long>read(now -> now.count(Item.of()))).isEqualTo(3);
                db.write(tx -> tx.insert(Item.of("event", "of the release")));
                db.compact();
            }
        }
    }

    @BeforeEach
    void copyTheFixture() throws IOException {
        if (Boolean.getBoolean("larch.writeFixture") && !Files.exists(FIXTURE)) {
            write(path.resolve("new"));
        }
        Fixtures.copy(FIXTURE, path.resolve("db"));
    }

    @Test
    void eachListenerGoesOnFromItsPosition() {
        try (LarchDatabase db = LarchDatabase.open(Fixtures.options(path.resolve("db")))) {
            assertThat(db.<List<Position>>read(now -> Positions.all(Keys.of(now))))
                    .containsExactly(
                            new Position("copied", Positions.LOST, false),
                            new Position("mail", 3, false),
                            new Position("new", Positions.NEW, true));
            assertThat(received(db)).containsExactly(5L);
        }
    }

    @Test
    void theReleaseReadsAndWritesTheDatabaseAndLeavesThePositions() throws Exception {
        ReleasedEngine.assumeBuilt();
        try (URLClassLoader release = ReleasedEngine.loader()) {
            ReleasedEngine.<Consumer<Path>>twinOf(User.class, release).accept(path.resolve("db"));
        }
        try (LarchDatabase db = LarchDatabase.open(Fixtures.options(path.resolve("db")))) {
            assertThat(received(db)).containsExactly(5L, 7L);
        }
    }

    private static List<Long> received(LarchDatabase db) {
        Recorder mail = new Recorder();
        Recorder.drain(new Subscription(db, "mail", mail));
        return mail.received;
    }

    private static void write(Path path) throws IOException {
        try (LarchDatabase db = LarchDatabase.open(Fixtures.options(path))) {
            Recorder mail = new Recorder();
            mail.reaction = (commit, tx) -> tx.insert(Item.of("sent", commit.number()));
            Subscription subscription = new Subscription(db, "mail", mail);
            subscription.register();
            Recorder.event(db);
            Recorder.drain(subscription);
            Recorder.event(db);
            db.write(tx -> {
                Positions.store(KeyEditor.of(tx), new Position("copied", Positions.LOST, false));
                Positions.store(KeyEditor.of(tx), new Position("new", Positions.NEW, true));
            });
        }
        Fixtures.copy(path, FIXTURE);
    }
}
