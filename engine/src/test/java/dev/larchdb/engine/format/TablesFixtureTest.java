package dev.larchdb.engine.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Loads the committed PostgreSQL tables of format 1, as an instance that died left them, and goes on with them. They
 * began as a backup, so they hold both copied pages and an instance's own, and every table has a row.
 */
class TablesFixtureTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("postgresql.sql");
    private static final String SCHEMA = "format_1";
    private static final List<Item> BULK = LongStream.range(0, 40)
            .mapToObj(i -> Item.of("bulk", i, "x".repeat(300)))
            .toList();

    @BeforeEach
    void load() throws IOException, SQLException {
        execute("CREATE SCHEMA " + SCHEMA);
        execute(Files.readString(FIXTURE));
    }

    @AfterEach
    void drop() throws SQLException {
        execute("DROP SCHEMA " + SCHEMA + " CASCADE");
    }

    @Test
    void everythingReadsAsItWasWritten() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            assertThat(db.verify()).isEmpty();
            History history = db.history();
            assertThat(history.oldest()).isEqualTo(3);
            assertThat(history.latest()).isEqualTo(6);
            assertThat(history.commit(5).changes().items().map(Change::item)).containsExactlyElementsOf(BULK);
            assertThat(history.commit(6).user()).contains("fixture");
            assertThat(history.commit(6).note()).contains("nøte");
            try (Snapshot first = history.snapshotAt(3)) {
                assertThat(Entities.of(first).count("Ticket")).isZero();
            }
            checkContent(db);
        }
    }

    @Test
    void instancesGoOnWritingAndCompacting() throws IOException {
        try (LarchDatabase one = LarchDatabase.open(options());
                LarchDatabase other = LarchDatabase.open(options())) {
            Long id = one.writeAndGet(tx -> (Long) Entities.of(tx).insert("Ticket", Map.of()));
            assertThat(id).as("above the ids that the dead instance reserved").isGreaterThan(3);
            other.write(tx -> assertThat(Entities.of(tx).delete("Ticket", id)).isTrue());
            other.purgeHistory();
            other.compact();
        }
        try (LarchDatabase db = LarchDatabase.open(options())) {
            assertThat(db.history().latest()).isEqualTo(8);
            checkContent(db);
        }
    }

    private static void checkContent(LarchDatabase db) throws IOException {
        try (Snapshot snapshot = db.snapshot()) {
            assertThat(Entities.of(snapshot).ids("Ticket")).containsExactly(1L, 2L);
            assertThat(snapshot.scan(Item.of("bulk"))).containsExactlyElementsOf(BULK);
            assertThat(snapshot.contains(Item.of("last"))).isTrue();
        }
        FixtureContent.check(db);
        FixtureEntities.check(db);
        assertThat(db.verify()).isEmpty();
    }

    private static void execute(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url());
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static LarchOptions options() {
        return LarchOptions.jdbc(url()).historyRetention(Fixtures.FOR_EVER);
    }

    private static String url() {
        return Postgres.url() + "&currentSchema=" + SCHEMA;
    }
}
