package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larchdb.engine.ChildProcess;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.cli.internal.salvage.Salvage;
import dev.larchdb.engine.encryption.Secrets;
import dev.larchdb.engine.internal.storage.Remains;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncryptionCommandsTest {
    @TempDir
    Path temp;

    private Path db;
    private Path key;
    private Path other;

    @BeforeEach
    void makeKeys() {
        db = temp.resolve("db");
        key = temp.resolve("shop.key");
        other = temp.resolve("other.key");
        larch("new-key", key).ok();
        larch("new-key", other).ok();
    }

    private void create(Path keyFile) {
        try (LarchDatabase open = LarchDatabase.open(options(db, keyFile))) {
            Secrets.write(open);
        }
    }

    private static LarchOptions options(Path directory, Path keyFile) {
        LarchOptions options = Secrets.small(LarchOptions.at(directory));
        return keyFile == null ? options : options.encryptionKeyFile(keyFile);
    }

    private static void check(Path directory, Path keyFile) {
        assertThat(Secrets.in(directory)).hasSize(keyFile == null ? Secrets.MARKS.size() : 0);
        try (LarchDatabase open = LarchDatabase.open(options(directory, keyFile))) {
            Secrets.check(open);
        }
    }

    @Test
    void aNewKeyIsRandomPrivateAndReplacesNoOther() throws IOException {
        String text = Files.readString(key);

        assertThat(Base64.getDecoder().decode(text.strip())).hasSize(32);
        assertThat(larch("new-key").ok()).hasSameSizeAs(text).isNotIn(text, Files.readString(other));
        assertThat(larch("new-key", key).failure(1)).contains("exists");
        assertThat(key).hasContent(text);
        assumeTrue(key.getFileSystem().supportedFileAttributeViews().contains("posix"));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
                .isEqualTo("rw-------");
    }

    @Test
    void aDatabaseIsEncryptedGivenOtherKeysAndDecryptedWithItsHistory() throws IOException {
        create(null);
        assertThat(larch("info", db, "--key-file", key).failure(5)).contains("larch encrypt");

        assertThat(larch("encrypt", db, "--key-file", key).ok()).contains("Encrypted", "still plain");
        check(db, key);
        assertThat(larch("info", db, "--key-file", key).ok()).contains(", encrypted");

        larch("change-key", db, "--key-file", key, "--new-key-file", other).ok();
        check(db, other);
        assertThat(larch("info", db, "--key-file", key).failure(5)).contains("another key");

        Map<String, Integer> before = Run.contents(db);
        larch("change-key", db, "--key-file", other, "--new-key-file", key, "--rewrite")
                .ok();
        check(db, key);
        assertThat(Run.contents(db).keySet()).filteredOn(before::containsKey).noneMatch(name -> name.startsWith("0"));

        assertThat(larch("decrypt", db, "--key-file", key).ok()).contains("Decrypted");
        check(db, null);
    }

    @Test
    void aCommandThatIsGivenAgainFinishesWhatWasLeft() throws IOException {
        create(null);
        larch("encrypt", db, "--key-file", key).ok();
        Files.writeString(db.resolve("00000001.commits"), Secrets.VALUE);

        assertThat(larch("encrypt", db, "--key-file", key).ok()).contains("already");
        check(db, key);
        for (int time = 0; time < 2; time++) {
            larch("change-key", db, "--key-file", key, "--new-key-file", other).ok();
        }
        larch("decrypt", db, "--key-file", other).ok();
        assertThat(larch("decrypt", db, "--key-file", other).ok()).contains("already");
        check(db, null);
    }

    @Test
    void aConversionThatIsRefusedChangesNothing() throws IOException {
        create(key);
        Map<String, Integer> before = Run.contents(temp);

        assertThat(larch("encrypt", db).failure(2)).contains("--key-file", "new-key");
        assertThat(larch("encrypt", db, "--key-file", other).failure(5)).contains("another key");
        assertThat(larch("decrypt", db, "--key-file", other).failure(5)).contains("another key");
        assertThat(larch("change-key", db, "--key-file", other, "--new-key-file", other)
                        .failure(5))
                .contains("another key");
        assertThat(larch("encrypt", temp.resolve("typo"), "--key-file", key).failure(1))
                .contains("no Larch database");
        assertThat(larch("salvage", db, temp.resolve("new")).failure(5)).contains("no key");
        assertThat(larch("salvage", db, temp.resolve("new"), "--key-file", other)
                        .failure(5))
                .contains("another key");

        assertThat(Run.contents(temp)).isEqualTo(before);
    }

    @Test
    void theKeyComesFromAFileOrTheEnvironmentAndNeverFromAnArgument() throws IOException {
        create(key);
        String text = Files.readString(key).strip();

        Run.withEnvironment(Map.of("LARCH_ENCRYPTION_KEY", text), "verify", db).ok();
        Run.withEnvironment(Map.of("LARCH_ENCRYPTION_KEY_FILE", key.toString()), "verify", db)
                .ok();
        Run.withEnvironment(Map.of("LARCH_ENCRYPTION_KEY", "overruled"), "verify", db, "--key-file", key)
                .ok();
        assertThat(Run.withEnvironment(Map.of("LARCH_ENCRYPTION_KEY", ""), "verify", db)
                        .failure(1))
                .contains("is empty");
        assertThat(larch("verify", db).failure(5)).contains("--key-file");
        for (Run misuse : List.of(
                larch("verify", db, "--key", text),
                larch("verify", db, "--key=" + text),
                larch("verify", db, "--key-file", text),
                larch("encrypt", db, text))) {
            assertThat(misuse.code()).isNotZero();
            assertThat(misuse.err() + misuse.out()).doesNotContain(text.substring(5, 25));
        }
    }

    @Test
    void whatACommandCreatesIsEncryptedButAnExportIsPlainAndSaysSo() {
        create(key);
        Path zip = temp.resolve("backup.zip");
        larch("backup", db, zip, "--key-file", key).ok();
        larch("restore", zip, temp.resolve("whole"), "--key-file", key).ok();
        check(temp.resolve("whole"), key);
        assertThat(larch("restore", zip, temp.resolve("never")).failure(5)).contains("no key");

        Run export = larch("export", db, "--key-file", key);
        Run git = larch("export-git", db, temp.resolve("git"), "--key-file", key);
        assertThat(export.out()).contains(Secrets.VALUE);
        assertThat(List.of(export.err(), git.err())).allMatch(err -> err.contains("this export is not"));

        larch("restore", zip, temp.resolve("past"), "--at", 2, "--key-file", key)
                .ok();
        larch("import-git", temp.resolve("git"), temp.resolve("cloned"), "--key-file", key)
                .ok();
        Run.withInput(export.out(), false, "import", "-", temp.resolve("piped"), "--key-file", key)
                .ok();
        for (String made : List.of("past", "cloned", "piped")) {
            assertThat(Secrets.in(temp.resolve(made))).isEmpty();
            assertThat(larch("dump", temp.resolve(made), "--type", Secrets.TYPE, "--key-file", key)
                            .ok())
                    .contains(Secrets.VALUE);
        }
        assertThat(larch("export", temp.resolve("piped"), "--key-file", key).out())
                .isEqualTo(export.out());
    }

    @ParameterizedTest
    @CsvSource({".pages,-1", ".manifest,-1", ".manifest,9", ".manifest,-60", ".manifest,-9", ".keys,-1", ".keys,50"})
    void salvageRescuesAnEncryptedDirectoryIntoAnEncryptedOne(String ending, int at) throws IOException {
        try (LarchDatabase open = LarchDatabase.open(LarchOptions.at(db).encryptionKeyFile(key))) {
            Secrets.write(open);
        }
        String export = larch("export", db, "--key-file", key).out();
        Path file = NewDirectory.list(db).stream()
                .filter(name -> name.toString().endsWith(ending))
                .findFirst()
                .orElseThrow();
        if (at == -1) {
            Files.delete(file);
        } else {
            byte[] bytes = Files.readAllBytes(file);
            bytes[Math.floorMod(at, bytes.length)] ^= 1;
            Files.write(file, bytes);
        }
        assertThat(larch("verify", db, "--key-file", key).code()).isEqualTo(3);

        assertThat(larch("salvage", db, temp.resolve("new"), "--key-file", key).out())
                .contains("Salvaged commit 5");

        assertThat(Secrets.in(temp.resolve("new"))).isEmpty();
        assertThat(larch("export", temp.resolve("new"), "--key-file", key).out())
                .isEqualTo(export);
    }

    @Test
    void tablesGetAnotherKeyAndAreSalvagedWithoutTheirCheckpoint() {
        Postgres postgres = new Postgres();
        try (LarchDatabase open = LarchDatabase.open(postgres.options().encryptionKeyFile(key))) {
            Secrets.write(open);
        }
        String prefix = "--table-prefix=" + postgres.prefix();
        larch("change-key", Postgres.url(), prefix, "--key-file", key, "--new-key-file", other)
                .ok();
        assertThat(postgres.sql("SELECT count(DISTINCT substr(body, 1, 95)) FROM {}checkpoints"))
                .as("wrappings of the root key")
                .isOne();
        postgres.sql("DELETE FROM {}checkpoints WHERE generation > 0");
        larch("info", Postgres.url(), prefix, "--key-file", other).failure(3);

        assertThat(larch("salvage", Postgres.url(), db, prefix, "--key-file", other)
                        .ok())
                .contains("commit 5", "Nothing was lost");
    }

    @Test
    void noTemporaryFileOfAnEncryptedDatabaseIsPlain() throws IOException {
        Path scratch = Files.createDirectory(temp.resolve("scratch"));
        try (ChildProcess child = new ChildProcess(List.of("-Djava.io.tmpdir=" + scratch), Watcher.class, temp, key)) {
            assertThat(Stream.generate(child::readLine)
                            .takeWhile(Objects::nonNull)
                            .filter(line -> !line.startsWith("Picked up")))
                    .containsExactly(
                            "plain zip true",
                            "plain input true",
                            "plain salvage true",
                            "encrypted zip false",
                            "encrypted input false",
                            "encrypted salvage false");
        }
    }

    /** A child with a temporary directory of its own, which it searches in the middle of each kind of work. */
    static final class Watcher {
        private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));
        private static boolean found;

        public static void main(String[] arguments) throws IOException {
            watch("plain", Path.of(arguments[0]), null);
            watch("encrypted", Path.of(arguments[0]), arguments[1]);
        }

        private static void watch(String name, Path temp, String keyFile) throws IOException {
            Location source = Location.of(temp.resolve(name)).withKey(KeyText.find(keyFile, Map.of()));
            try (LarchDatabase db = LarchDatabase.open(source.options())) {
                Secrets.write(db);
                db.backup(new ByteArrayOutputStream() {
                    @Override
                    public void flush() {
                        look();
                    }
                });
                report(name + " zip");
            }

            byte[] export = Run.larch((Object[]) withKey(keyFile, "export", source.toString()))
                    .out()
                    .getBytes(UTF_8);
            InputStream end = new InputStream() {
                @Override
                public int read(byte[] bytes, int offset, int length) {
                    return read();
                }

                @Override
                public int read() {
                    look();
                    return -1;
                }
            };
            InputStream piped = new SequenceInputStream(new ByteArrayInputStream(export), end);
            new CommandRunner(piped, new StringWriter(), new PrintWriter(System.out, true, UTF_8), false)
                    .run(withKey(keyFile, "import", "-", source + "-imported"));
            report(name + " input");

            try (Remains remains = source.remains()) {
                source.beside(temp.resolve(name + "-new")).create(db -> Salvage.run(remains, db, count -> look()));
            }
            report(name + " salvage");
        }

        private static String[] withKey(String keyFile, String... words) {
            return Stream.concat(Stream.of(words), Stream.ofNullable(keyFile).map(file -> "--key-file=" + file))
                    .toArray(String[]::new);
        }

        private static void look() {
            found |= !Secrets.in(TEMPORARY).isEmpty();
        }

        private static void report(String what) {
            System.out.println(what + " " + found);
            found = false;
        }
    }
}
