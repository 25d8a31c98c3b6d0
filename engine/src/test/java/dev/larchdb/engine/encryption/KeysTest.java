package dev.larchdb.engine.encryption;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that are missing, wrong, malformed or changed. */
class KeysTest {
    private static final String KEY = UserKey.generate();
    private static final String OTHER = UserKey.generate();

    private final Postgres postgres = new Postgres();

    @TempDir
    Path temp;

    private LarchOptions place(boolean shared) {
        return Secrets.small(shared ? postgres.options() : LarchOptions.at(temp));
    }

    private Object stored(boolean shared) throws IOException {
        return shared ? Secrets.rowsOf(postgres) : Run.contents(temp);
    }

    private static void create(LarchOptions options) {
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Secrets.write(db);
        }
    }

    private static void check(LarchOptions options) {
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Secrets.check(db);
        }
    }

    private static void assertRefused(LarchOptions options, String message) {
        assertThatThrownBy(() -> LarchDatabase.open(options))
                .isInstanceOf(EncryptionKeyException.class)
                .hasMessageContaining(message)
                .hasMessageNotContainingAny(KEY, OTHER);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMissingOrWrongKeyChangesNothing(boolean shared) throws IOException {
        LarchOptions options = place(shared);
        create(options.encryptionKey(KEY));
        if (!shared) {
            // What a crash leaves, and any opening would clear up.
            Files.writeString(temp.resolve("00000099.pages"), "unfinished");
            Files.delete(temp.resolve("larch.lock"));
        }
        Object before = stored(shared);

        for (LarchOptions mode : List.of(options, options.readOnly(true))) {
            assertRefused(mode, "no key was given");
            assertRefused(mode.encryptionKey(OTHER), "another key");
            assertRefused(mode.encryptionKey(OTHER).previousEncryptionKey(UserKey.generate()), "another key");
        }

        assertThat(stored(shared)).isEqualTo(before);
        check(options.encryptionKey(KEY));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKeyForAPlainDatabaseIsRefusedWithTheCommandThatEncryptsIt(boolean shared) throws IOException {
        create(place(shared));
        Object before = stored(shared);

        assertRefused(place(shared).encryptionKey(KEY), "larch encrypt");

        assertThat(stored(shared)).isEqualTo(before);
    }

    @Test
    void aPlainDatabaseThatHasOnlyALogIsRefusedToo() {
        try (Storage storage = FileStorage.open(temp, false)) {
            storage.append(List.of(new LogRecord(1, 1, new byte[] {0, 1, 1})), true);
        }

        assertRefused(place(false).encryptionKey(KEY), "larch encrypt");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anEncryptedDatabaseWithoutACommitAlreadyInsistsOnItsKey(boolean shared) {
        LarchDatabase.open(place(shared).encryptionKey(KEY)).close();

        assertRefused(place(shared), "no key was given");
        assertRefused(place(shared).encryptionKey(OTHER), "another key");
    }

    @Test
    void aDirectoryThatIsOpenIsSharedOnlyWithThoseWhoHaveItsKey() {
        LarchOptions options = place(false);
        try (LarchDatabase db = LarchDatabase.open(options.encryptionKey(KEY))) {
            Secrets.write(db);

            assertRefused(options, "no key was given");
            assertRefused(options.encryptionKey(OTHER), "another key");
            assertRefused(options.encryptionKey(OTHER).previousEncryptionKey(KEY), "Close that");
            check(options.encryptionKey(KEY));
        }
    }

    @Test
    void aBackupIsNotRestoredWithOptionsThatCouldNotOpenIt() throws IOException {
        for (boolean encrypted : List.of(true, false)) {
            ByteArrayOutputStream zip = new ByteArrayOutputStream();
            LarchOptions memory = LarchOptions.inMemory();
            try (LarchDatabase db = LarchDatabase.open(encrypted ? memory.encryptionKey(KEY) : memory)) {
                db.backup(zip);
            }
            for (boolean shared : List.of(false, true)) {
                assertThatThrownBy(() -> LarchDatabase.restore(
                                new ByteArrayInputStream(zip.toByteArray()),
                                place(shared).encryptionKey(OTHER)))
                        .isInstanceOf(EncryptionKeyException.class)
                        .hasMessageContaining(encrypted ? "another key" : "not encrypted");
            }
        }
        assertThat(temp).isEmptyDirectory();
        assertThat(postgres.tables()).isZero();
    }

    @Test
    void changingTheKeyRewritesNoDataAndLeavesNothingThatTheOldKeyOpens() throws IOException {
        LarchOptions options = place(false);
        create(options.encryptionKey(KEY));
        Map<String, Integer> before = Run.contents(temp);
        LarchOptions both = options.encryptionKey(OTHER).previousEncryptionKey(KEY);

        check(both.readOnly(true));
        assertThat(Run.contents(temp)).isEqualTo(before);
        check(both);

        Map<String, Integer> changed = Run.contents(temp);
        changed.entrySet().removeAll(before.entrySet());
        assertThat(changed).containsOnlyKeys("larch.manifest", "larch.keys");
        assertRefused(options.encryptionKey(KEY), "another key");
        check(options.encryptionKey(OTHER));
        check(both);
    }

    @Test
    void anInstanceWithTheOldKeyGoesOnAndDoesNotChangeItBack() {
        LarchOptions options = place(true);
        try (LarchDatabase old = TestDatabases.openShared(options.encryptionKey(KEY))) {
            Secrets.write(old);
            try (LarchDatabase next =
                    TestDatabases.openShared(options.encryptionKey(OTHER).previousEncryptionKey(KEY))) {
                Secrets.check(next);
                next.write(tx -> tx.insert(Item.of("new")));
            }
            old.write(tx -> assertThat(tx.delete(Item.of("new"))).isTrue());
            old.checkpoint();
            old.compact();
        }

        assertRefused(options.encryptionKey(KEY), "another key");
        assertThat(postgres.sql("SELECT count(DISTINCT substr(body, 1, 95)) FROM {}checkpoints"))
                .as("wrappings of the root key")
                .isOne();
        try (LarchDatabase db = LarchDatabase.open(options.encryptionKey(OTHER))) {
            assertThat(db.history().latest()).isEqualTo(7);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void instancesThatCreateTheTablesAtOnceAgreeOnOneRootKey() throws Exception {
        LarchOptions options = place(true).encryptionKey(KEY);
        CyclicBarrier start = new CyclicBarrier(4);
        List<FutureTask<Void>> instances = LongStream.range(0, 4)
                .mapToObj(number -> new FutureTask<Void>(() -> {
                    start.await();
                    try (LarchDatabase db = LarchDatabase.open(options)) {
                        db.write(tx -> tx.insert(Item.of(number)));
                    }
                    return null;
                }))
                .toList();
        instances.forEach(instance -> new Thread(instance).start());
        for (FutureTask<Void> instance : instances) {
            instance.get();
        }

        try (LarchDatabase db = LarchDatabase.open(options)) {
            assertThat(db.statistics().keys()).isEqualTo(4);
        }
    }

    @Test
    void aKeyFileMayEndInALineBreakAndBeSavedAsWindowsDoes(@TempDir Path keys) throws IOException {
        create(place(false).encryptionKey(KEY));

        check(place(false).encryptionKeyFile(Files.writeString(keys.resolve("key"), KEY + "\r\n")));
        for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
            Path marked = Files.writeString(keys.resolve("key"), "\uFEFF" + KEY + "\r\n", charset);
            check(place(false).encryptionKeyFile(marked));
        }
    }

    @Test
    void aMalformedKeyIsExplainedAndNotRepeated() throws IOException {
        LarchOptions options = LarchOptions.inMemory();
        Path binary = Files.write(temp.resolve("binary"), Base64.getDecoder().decode(KEY));
        Map<ThrowingCallable, String> mistakes = Map.of(
                () -> options.encryptionKey('"' + KEY + '"'), "is not Base64",
                () -> options.encryptionKey(KEY.substring(0, 40)), "has 30 bytes",
                () -> options.encryptionKey(" "), "is empty",
                () -> options.previousEncryptionKey(KEY + KEY), "previous",
                () -> options.encryptionKeyFile(binary), "The key in " + binary,
                () -> options.encryptionKeyFile(temp.resolve("none")), "does not exist",
                () -> options.encryptionKeyFile(temp), "cannot be read",
                () -> options.encryptionKeyFile(Path.of(KEY)), "looks like a key",
                () -> LarchDatabase.open(options.previousEncryptionKey(KEY)), "without a present one");

        mistakes.forEach((mistake, message) -> {
            Throwable thrown = catchThrowable(mistake);
            StringWriter trace = new StringWriter();
            thrown.printStackTrace(new PrintWriter(trace));
            assertThat(thrown).isInstanceOf(IllegalArgumentException.class).hasMessageContaining(message);
            assertThat(trace.toString()).doesNotContain(KEY.substring(5, 25));
        });
        assertThat(options.encryptionKey(KEY)).asString().doesNotContain(KEY);
    }
}
