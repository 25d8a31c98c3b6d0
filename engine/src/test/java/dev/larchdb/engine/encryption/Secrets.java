package dev.larchdb.engine.encryption;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A database whose names and values are marked, and the search for those marks. */
public final class Secrets {
    public static final String TYPE = "Zqxjtype";
    public static final String ATTRIBUTE = "wvkfattr";
    public static final String VALUE = "hgybmvalue";
    public static final List<String> MARKS = List.of(TYPE, ATTRIBUTE, VALUE, "pjzuser", "kqwnote", "xvbulk", "ndjtail");

    private static final TransactionOptions BULK = TransactionOptions.defaults().bulk(true);

    private Secrets() {}

    /** Returns options under which {@link #write} commits both by reference and key by key. */
    public static LarchOptions small(LarchOptions options) {
        return options.maxTransactionSize(16 << 10).historyRetention(Duration.ofDays(365_000));
    }

    /** Makes five commits, with one by reference before the checkpoint and one after it. */
    public static void write(LarchDatabase db) {
        db.write(tx -> Schema.of(tx)
                .define(EntityDefinition.of(TYPE)
                        .with(ATTRIBUTE, ValueType.Scalar.STRING)
                        .withIndex(IndexDefinition.on(ATTRIBUTE))));
        db.write(tx -> {
            tx.setUser("pjzuser");
            tx.setNote("kqwnote");
            Entities.of(tx).insert(TYPE, Map.of(ATTRIBUTE, VALUE));
        });
        db.write(BULK, tx -> bulk(1).forEach(tx::insert));
        db.checkpoint();
        db.write(BULK, tx -> {
            tx.deleteAll(Item.of("xvbulk"));
            bulk(2).forEach(tx::insert);
        });
        db.write(tx -> tx.insert(Item.of("ndjtail")));
    }

    /** Checks all that {@link #write} wrote, with its history. */
    public static void check(LarchDatabase db) {
        assertThat(db.verify()).isEmpty();
        History history = db.history();
        assertThat(history.oldest()).isZero();
        assertThat(history.latest()).isEqualTo(5);
        assertThat(history.commit(2).user()).contains("pjzuser");
        assertThat(history.commit(2).note()).contains("kqwnote");
        for (long commit = 2; commit <= 5; commit++) {
            try (Snapshot snapshot = history.snapshotAt(commit)) {
                assertThat(Query.from(TYPE).select(snapshot, List.of(ATTRIBUTE)))
                        .containsExactly(List.of(VALUE));
                assertThat(snapshot.scan(Item.of("xvbulk")).toList())
                        .isEqualTo(commit == 2 ? List.of() : bulk(commit == 3 ? 1 : 2));
                assertThat(snapshot.contains(Item.of("ndjtail"))).isEqualTo(commit == 5);
            }
        }
    }

    private static List<Item> bulk(long round) {
        return LongStream.range(0, 40)
                .mapToObj(i -> Item.of("xvbulk", round, i, "x".repeat(300)))
                .toList();
    }

    public static Set<String> in(byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        return MARKS.stream().filter(text::contains).collect(Collectors.toCollection(TreeSet::new));
    }

    public static Set<String> in(Collection<byte[]> contents) {
        Set<String> found = new TreeSet<>();
        contents.forEach(bytes -> found.addAll(in(bytes)));
        return found;
    }

    /** Searches every file below a directory. */
    public static Set<String> in(Path directory) {
        try (Stream<Path> files = Files.walk(directory)) {
            // Reading the lock file would drop this process's lock on it.
            return in(files.filter(file -> Files.isRegularFile(file) && !file.endsWith("larch.lock"))
                    .map(Secrets::read)
                    .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Set<String> in(Postgres postgres) {
        String rows = rowsOf(postgres);
        return MARKS.stream()
                .filter(mark ->
                        rows.contains(mark) || rows.contains(HexFormat.of().formatHex(mark.getBytes(ISO_8859_1))))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Returns every row of every table that has the prefix, as text. */
    public static String rowsOf(Postgres postgres) {
        StringBuilder rows = new StringBuilder();
        try (Connection connection = DriverManager.getConnection(Postgres.url());
                Statement statement = connection.createStatement()) {
            for (String table : texts(
                    statement,
                    "SELECT tablename FROM pg_tables WHERE starts_with(tablename, '" + postgres.prefix()
                            + "') ORDER BY 1")) {
                rows.append(table).append(texts(statement, "SELECT t::text FROM " + table + " t ORDER BY 1"));
            }
            return rows.toString();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<String> texts(Statement statement, String query) throws SQLException {
        List<String> texts = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                texts.add(rows.getString(1));
            }
        }
        return texts;
    }

    static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
