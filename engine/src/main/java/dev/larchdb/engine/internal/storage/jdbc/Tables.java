package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.Envelope;
import java.lang.System.Logger.Level;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables and their format version. The row of {@code state} comes last, and says that all the rest is there. */
final class Tables {
    static final int VERSION = 1;
    /** That of tables whose checkpoints name a feature, which a reader of version 1 must refuse. */
    static final int WITH_FEATURE = 2;

    private static final String NO_TABLE = "42P01";
    private static final String NO_COLUMN = "42703";
    private static final Pattern COLUMN = Pattern.compile("[a-z_]+(?= [a-z])");

    /** What the loser gets when two sessions create one table, even with {@code IF NOT EXISTS}. */
    private static final Set<String> CREATED_MEANWHILE = Set.of("23505", "42P07", "42710");

    /** The {@code %s} is where YugabyteDB must be told to keep a key in order. PostgreSQL refuses that word. */
    private static final List<String> DEFINITIONS = List.of(
            "commits (number bigint, token bigint NOT NULL, volume bigint NOT NULL, checksum bigint NOT NULL,"
                    + " body bytea, PRIMARY KEY (number%s))",
            "pages (id bigint, checksum bigint NOT NULL, body bytea NOT NULL, PRIMARY KEY (id%s))",
            "checkpoints (generation bigint, checksum bigint NOT NULL, body bytea NOT NULL, PRIMARY KEY (generation%s))",
            "holds (number bigint, instance bigint, checksum bigint, body bytea NOT NULL,"
                    + " PRIMARY KEY (number%s, instance, checksum))",
            "instances (number bigint, generation bigint NOT NULL, first_page bigint NOT NULL,"
                    + " expires timestamptz NOT NULL, PRIMARY KEY (number%s))",
            "turns (task text, holder bigint NOT NULL, expires timestamptz NOT NULL, PRIMARY KEY (task%s))",
            "sequences (name bytea, reserved bigint NOT NULL, PRIMARY KEY (name%s))",
            "state (id int, format int NOT NULL, filler bigint NOT NULL, instances bigint NOT NULL,"
                    + " page_bytes bigint NOT NULL, PRIMARY KEY (id%s))");

    private static final String SEED = """
            WITH made AS (INSERT INTO {}state VALUES (1, ?, ?, 0, 0) ON CONFLICT DO NOTHING RETURNING id),
                 log AS (INSERT INTO {}commits SELECT 0, 0, 0, 0, NULL FROM made RETURNING 1)
            INSERT INTO {}turns SELECT task, 0, now()
            FROM made, unnest(ARRAY['COMMIT', 'CHECKPOINT', 'PRUNE', 'SWEEP']) t (task)
            """;

    /** The column {@code filler} is the mark of a copy that is under way, or 0. */
    private record State(int format, long filler) {}

    private final Sql sql;

    Tables(Sql sql) {
        this.sql = sql;
    }

    /** Finds or makes the tables, and refuses credentials, if any are given, that would not unlock them. */
    void open(boolean readOnly, @Nullable Credentials credentials) {
        List<State> state = state();
        if (state.isEmpty() && readOnly) {
            throw noDatabase();
        }
        int format = credentials == null || credentials.key() == null ? VERSION : WITH_FEATURE;
        State found = state.isEmpty() ? create(format, 0) : state.get(0);
        if (found.format != VERSION && found.format != WITH_FEATURE) {
            throw new UnsupportedFormatException("The database in " + sql.place() + " has format version "
                    + found.format + ", and this Larch reads up to version " + WITH_FEATURE
                    + ". Nothing was changed. Use a newer Larch.");
        }
        if (found.filler != 0) {
            throw new StorageException("A backup is being copied into " + sql.place()
                    + ". Wait until that ends; if it was cut short, drop the tables and copy it again.");
        }
        if (credentials != null) {
            admit(credentials, found.format, readOnly);
        }
        warnIfInALaterSchema();
    }

    private void admit(Credentials credentials, int format, boolean readOnly) {
        List<byte[]> newest = format == VERSION
                ? List.of()
                : sql.query("SELECT * FROM {}checkpoints ORDER BY generation DESC LIMIT 1", row -> {
                    if (row.getLong(1) == RootTables.SPARE_KEY) {
                        throw new DamagedDatabaseException(
                                sql.expand("the table {}checkpoints"), "its checkpoints are gone");
                    }
                    return sql.checked(row, "generation", row.getLong(1), "checkpoints");
                });
        if (!newest.isEmpty()) {
            credentials.unlock(sql.place(), newest.get(0));
            return;
        }
        credentials.requireFor(sql.place(), format == WITH_FEATURE);
        if (format == WITH_FEATURE && readOnly) {
            // Its first writer has yet to make the root key.
            throw noDatabase();
        }
    }

    private StorageException noDatabase() {
        return new StorageException(
                "There is no Larch database in " + sql.place() + ". Check the URL and the table prefix.");
    }

    /** Names are looked up along the whole search path, though new tables would go to its first schema. */
    private void warnIfInALaterSchema() {
        sql.query(
                        """
                        SELECT n.nspname, current_schema() FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
                        WHERE c.oid = '{}state'::regclass AND n.nspname <> current_schema()
                        """,
                        row -> "The database in " + sql.place() + " was found in the schema " + row.getString(1)
                                + ", and not in the connection's current schema, " + row.getString(2)
                                + ". This instance shares its data with all who use it there. If that is meant, put "
                                + row.getString(1) + " first in currentSchema. For a database of its own, name only "
                                + row.getString(2) + " or give another table prefix.")
                .forEach(warning -> System.getLogger(Tables.class.getName()).log(Level.WARNING, warning));
    }

    /** Makes tables that nobody else can open until {@link #endFilling}. */
    void beginFilling() {
        long mark = ThreadLocalRandom.current().nextLong() | 1;
        if (!state().isEmpty() || create(VERSION, mark).filler != mark) {
            throw new StorageException("There is a database in " + sql.place()
                    + " already. Nothing was changed. Drop those tables, or give another table prefix.");
        }
    }

    boolean exist() {
        return !state().isEmpty();
    }

    void endFilling(byte @Nullable [] checkpoint) {
        sql.update("UPDATE {}state SET filler = 0, format = ?", Envelope.isOne(checkpoint) ? WITH_FEATURE : VERSION);
    }

    void drop() {
        DEFINITIONS.forEach(table -> sql.update("DROP TABLE IF EXISTS {}" + nameOf(table)));
    }

    private static String nameOf(String table) {
        return table.substring(0, table.indexOf(' '));
    }

    /** Refuses to take over an application's table, which a sweep would empty and a failed copy would drop. */
    private void requireOursOrMissing(String table) {
        String columns = COLUMN.matcher(table).results().map(MatchResult::group).collect(Collectors.joining(", "));
        try {
            sql.numbers("SELECT " + columns + " FROM {}" + nameOf(table) + " LIMIT 0");
        } catch (StorageException e) {
            String state = Fault.stateOf(e.getCause());
            if (state.equals(NO_COLUMN)) {
                throw new StorageException(
                        "The table " + sql.expand("{}" + nameOf(table))
                                + " is not Larch's. Nothing was changed. Give another table prefix.",
                        e);
            } else if (!state.equals(NO_TABLE)) {
                throw e;
            }
        }
    }

    private List<State> state() {
        try {
            return sql.query("SELECT format, filler FROM {}state", row -> new State(row.getInt(1), row.getLong(2)));
        } catch (StorageException e) {
            if (Fault.stateOf(e.getCause()).equals(NO_TABLE)) {
                return List.of();
            }
            if (e.getCause() instanceof SQLSyntaxErrorException) {
                // PostgreSQL's driver has no such subclass.
                throw new StorageException(
                        "The data source is not PostgreSQL, which JDBC storage needs. Check its URL.", e);
            }
            throw e;
        }
    }

    private State create(int format, long filler) {
        DEFINITIONS.forEach(this::requireOursOrMissing);
        boolean hashesKeys =
                sql.query("SELECT version()", row -> row.getString(1)).get(0).contains("-YB-");
        for (String table : DEFINITIONS) {
            try {
                sql.update("CREATE TABLE IF NOT EXISTS {}" + table.formatted(hashesKeys ? " ASC" : ""));
            } catch (StorageException e) {
                if (!CREATED_MEANWHILE.contains(Fault.stateOf(e.getCause()))) {
                    throw e;
                }
            }
        }
        sql.update(SEED, format, filler);
        return state().get(0);
    }
}
