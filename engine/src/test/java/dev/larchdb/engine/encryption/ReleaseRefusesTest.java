package dev.larchdb.engine.encryption;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.ReleasedEngine;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the released engine does with a database that is, or was, encrypted. */
class ReleaseRefusesTest {
    private static final String KEY = UserKey.generate();

    private static URLClassLoader loader;
    private static BiFunction<String, String, String> release;

    @TempDir
    Path temp;

    /** Does one thing to a database, and returns its latest commit or what went wrong. */
    static final class Attempt implements BiFunction<String, String, String> {
        @Override
        public String apply(String what, String where) {
            try {
                if (what.endsWith(".zip")) {
                    try (InputStream zip = Files.newInputStream(Path.of(what))) {
                        LarchDatabase.restore(zip, Path.of(where));
                    }
                }
                LarchOptions options = what.startsWith("jdbc:")
                        ? LarchOptions.jdbc(what).tablePrefix(where)
                        : LarchOptions.at(Path.of(where)).readOnly(what.equals("read"));
                try (LarchDatabase db = LarchDatabase.open(options)) {
                    return "commit " + db.history().latest() + " " + db.verify();
                }
            } catch (IOException | RuntimeException e) {
                return e.toString();
            }
        }
    }

    @BeforeAll
    static void load() throws IOException, ReflectiveOperationException {
        ReleasedEngine.assumeBuilt();
        loader = ReleasedEngine.loader();
        Class.forName("org.postgresql.Driver", true, loader);
        release = ReleasedEngine.twinOf(Attempt.class, loader);
    }

    @AfterAll
    static void unload() throws IOException {
        if (loader != null) {
            loader.close();
        }
    }

    @Test
    void aDirectoryAndItsBackupsAreRefusedUntouched() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(
                        Secrets.small(LarchOptions.at(temp.resolve("db"))).encryptionKey(KEY));
                OutputStream zip = Files.newOutputStream(temp.resolve("backup.zip"))) {
            Secrets.write(db);
            db.backup(temp.resolve("backup"));
            db.backup(zip);
        }
        LarchDatabase.open(LarchOptions.at(temp.resolve("empty")).encryptionKey(KEY))
                .close();
        Map<String, Integer> before = Run.contents(temp);

        for (String directory : List.of("db", "backup", "empty")) {
            for (String mode : List.of("read", "write")) {
                assertThat(release.apply(mode, temp.resolve(directory).toString()))
                        .contains("UnsupportedFormatException", "format version 2", "newer Larch");
            }
        }
        assertThat(release.apply(
                        temp.resolve("backup.zip").toString(),
                        temp.resolve("restored").toString()))
                .contains("format version 2", "newer Larch");

        assertThat(Run.contents(temp)).isEqualTo(before);
    }

    @Test
    void tablesAndTheirCopyAreRefusedUntouched() {
        Postgres original = new Postgres();
        Postgres copy = new Postgres();
        try (LarchDatabase db =
                LarchDatabase.open(Secrets.small(original.options()).encryptionKey(KEY))) {
            Secrets.write(db);
            db.backup(copy.options());
        }

        for (Postgres tables : List.of(original, copy)) {
            String before = Secrets.rowsOf(tables);
            assertThat(release.apply(Postgres.url(), tables.prefix()))
                    .contains("UnsupportedFormatException", "format version 2");
            assertThat(Secrets.rowsOf(tables)).isEqualTo(before);
        }
    }

    @Test
    void whatHasBeenDecryptedIsFormat1Again() throws IOException {
        Postgres tables = new Postgres();
        Path directory = temp.resolve("db");
        Path key = Files.writeString(temp.resolve("key"), KEY);
        try (LarchDatabase db =
                LarchDatabase.open(Secrets.small(LarchOptions.at(directory)).encryptionKey(KEY))) {
            Secrets.write(db);
            db.backup(tables.options());
        }

        Commands.larch("decrypt", directory, "--key-file", key);
        Commands.larch("decrypt", Postgres.url(), "--table-prefix", tables.prefix(), "--key-file", key);

        assertThat(release.apply("write", directory.toString())).isEqualTo("commit 5 []");
        assertThat(release.apply(Postgres.url(), tables.prefix())).isEqualTo("commit 5 []");
    }
}
