package dev.larchdb.engine.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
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

    @BeforeAll
    static void writeIfAsked() throws IOException, SQLException {
        if (!Fixtures.isToBeWritten(FIXTURE)) {
            return;
        }
        execute("CREATE SCHEMA " + SCHEMA);
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(FixtureContent::write);
            db.write(FixtureEntities::write);
            db.write(tx -> Schema.of(tx).define(EntityDefinition.of("Ticket")));
            db.purgeHistory();
            db.backup(options());
        }
        try (LarchDatabase db = LarchDatabase.open(options().maxTransactionSize(8 << 10))) {
            db.write(tx -> {
                Entities.of(tx).insert("Ticket", Map.of());
                Entities.of(tx).insert("Ticket", Map.of());
            });
            db.checkpoint();
            db.write(TransactionOptions.defaults().bulk(true), tx -> BULK.forEach(tx::insert));
            db.write(tx -> {
                tx.setUser("fixture");
                tx.setNote("nøte");
                tx.insert(Item.of("last"));
            });
            Files.createDirectories(FIXTURE.getParent());
            Files.writeString(FIXTURE, dump());
        }
        execute("DROP SCHEMA " + SCHEMA + " CASCADE");
    }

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

    /** Returns the tables as SQL, with every lease and turn long expired. */
    private static String dump() throws SQLException {
        StringBuilder sql = new StringBuilder();
        try (Connection connection = DriverManager.getConnection(url())) {
            connection.setAutoCommit(false);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            for (String table :
                    texts(connection, "SELECT tablename FROM pg_tables WHERE schemaname = current_schema ORDER BY 1")) {
                String columns = " FROM pg_attribute WHERE attrelid = '%s'::regclass AND attnum > 0 ORDER BY attnum"
                        .formatted(table);
                List<String> parts = texts(connection, """
                        SELECT attname || ' ' || format_type(atttypid, atttypmod)
                            || CASE WHEN attnotnull THEN ' NOT NULL' ELSE '' END
                        """ + columns);
                parts.addAll(texts(
                        connection,
                        "SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = '%s'::regclass"
                                .formatted(table)));
                List<String> literals = texts(connection, """
                        SELECT CASE WHEN atttypid = 'timestamptz'::regtype THEN 'quote_literal(''2000-01-01 00:00Z'')'
                            ELSE 'quote_nullable(' || attname || ')' END
                        """ + columns);
                List<String> rows = texts(
                        connection,
                        "SELECT concat_ws(', ', %s) FROM %s t ORDER BY t"
                                .formatted(String.join(", ", literals), table));
                assertThat(rows).as(table).isNotEmpty();
                sql.append("CREATE TABLE %s (%s);\n".formatted(table, String.join(", ", parts)));
                rows.forEach(row -> sql.append("INSERT INTO %s VALUES (%s);\n".formatted(table, row)));
            }
        }
        return sql.toString();
    }

    private static List<String> texts(Connection connection, String query) throws SQLException {
        List<String> texts = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                texts.add(rows.getString(1));
            }
        }
        return texts;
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
