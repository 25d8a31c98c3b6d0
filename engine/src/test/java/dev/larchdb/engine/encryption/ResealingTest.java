package dev.larchdb.engine.encryption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.internal.storage.jdbc.TableRewrite;
import dev.larchdb.engine.internal.upkeep.Resealing;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Encrypting and decrypting a database where it lies, when that is cut short or disturbed. */
class ResealingTest {
    private static final String KEY = UserKey.generate();
    private static final String OTHER = UserKey.generate();
    private static final LarchOptions FILES = Secrets.small(LarchOptions.at(Path.of("simulated")));

    private final Postgres postgres = new Postgres();

    private static String keyNamed(String name) {
        return name == null ? null : name.equals("one") ? KEY : OTHER;
    }

    private static LarchOptions keyed(LarchOptions options, String key) {
        return key == null ? options : options.encryptionKey(key);
    }

    private static Resealing resealing(String from, String to) {
        return new Resealing(
                "the test",
                new Credentials(from == null ? null : UserKey.parse(from, "from"), null),
                to == null ? null : UserKey.parse(to, "to"));
    }

    /** Returns a disk whose process was killed, so that the last commits are only in the log. */
    private static SimulatedDisk written(String key) {
        SimulatedDisk disk = new SimulatedDisk();
        try (LarchDatabase db = TestDatabases.open(keyed(FILES, key), disk.storage(), false)) {
            Secrets.write(db);
            return disk.afterKill();
        }
    }

    /** Opens a disk with whichever key fits, checks it, and tells whether that was the later one. */
    private static boolean isConverted(SimulatedDisk disk, String from, String to) {
        boolean converted = false;
        LarchDatabase db;
        try {
            db = TestDatabases.open(keyed(FILES, from), disk.storage(), false);
        } catch (EncryptionKeyException e) {
            db = TestDatabases.open(keyed(FILES, to), disk.storage(), false);
            converted = true;
        }
        try (LarchDatabase open = db) {
            Secrets.check(open);
        }
        boolean plain = (converted ? to : from) == null;
        assertThat(Secrets.in(disk.files().values())).hasSize(plain ? Secrets.MARKS.size() : 0);
        assertThat(disk.files().containsKey("larch.keys")).isEqualTo(!plain);
        return converted;
    }

    @ParameterizedTest
    @CsvSource({",one", "one,", "one,other"})
    void aCrashAtAnyStepLeavesAllOfTheOldOrAllOfTheNew(String before, String after) {
        String from = keyNamed(before);
        String to = keyNamed(after);
        SimulatedDisk disk = written(from);
        Random random = new Random(1);
        List<SimulatedDisk> crashed = new ArrayList<>();
        disk.beforeEachStep(step -> Collections.addAll(crashed, disk.afterPowerLoss(random), disk.afterKill()));

        resealing(from, to).inFiles(disk.storage());

        assertThat(disk.openHandles()).isZero();
        for (int cut = 0; cut < 10; cut++) {
            SimulatedDisk ended = disk.afterPowerLoss(random);
            assertThat(Secrets.in(ended.files().values())).hasSize(to == null ? Secrets.MARKS.size() : 0);
            assertThat(isConverted(ended, from, to)).isTrue();
        }
        assertThat(crashed.stream().map(left -> isConverted(left, from, to))).contains(false, true);
    }

    @Test
    void aFullDiskOrAFailedSyncAtAnyPointLosesNothing() {
        SimulatedDisk original = written(null);
        original.storage().close();
        int failures = 0;
        for (int point = 0; point < 60; point++) {
            SimulatedDisk disk = original.afterKill();
            FileStorage files = disk.storage();
            if (point % 2 == 0) {
                disk.leaveRoomFor(point * 100L);
            } else {
                disk.failSyncAfter(point / 2);
            }
            try {
                resealing(null, KEY).inFiles(files);
            } catch (StorageException e) {
                failures++;
            }
            disk.mend();
            isConverted(disk, null, KEY);
        }
        assertThat(failures).isBetween(10, 59);
    }

    @Test
    void tablesKeepTheirHistoryAndTheirRightsThereAndBack() {
        LarchOptions options = Secrets.small(postgres.options());
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Secrets.write(db);
        }
        postgres.sql("GRANT SELECT ON {}pages TO PUBLIC");
        // What an attempt that was killed leaves.
        postgres.sql("CREATE TABLE {}$pages AS SELECT * FROM {}pages");

        String from = null;
        for (String to : Arrays.asList(KEY, OTHER, null)) {
            long file = postgres.sql("SELECT pg_relation_filenode('{}pages')");
            resealing(from, to).inTables(postgres.settings());
            from = to;

            assertThat(postgres.tables()).isEqualTo(8);
            assertThat(postgres.sql("SELECT pg_relation_filenode('{}pages')"))
                    .as("the server's file")
                    .isNotEqualTo(file);
            assertThat(postgres.sql("SELECT format FROM {}state")).isEqualTo(to == null ? 1 : 2);
            assertThat(Secrets.in(postgres)).hasSize(to == null ? Secrets.MARKS.size() : 0);
            try (LarchDatabase db = TestDatabases.openShared(keyed(options, to))) {
                Secrets.check(db);
            }
        }
        assertThat(postgres.sql("SELECT has_table_privilege('public', '{}pages', 'SELECT')::int"))
                .isOne();
        try (LarchDatabase db = LarchDatabase.open(options)) {
            db.compact();
            Secrets.check(db);
            assertThat(db.<Object>writeAndGet(tx -> Entities.of(tx).insert(Secrets.TYPE, Map.of())))
                    .isEqualTo(2L);
        }
    }

    @Test
    void tablesThatAreInUseOrAreJoinedMeanwhileStayAsTheyAre() {
        LarchOptions options = Secrets.small(postgres.options());
        try (LarchDatabase db = TestDatabases.openShared(options)) {
            Secrets.write(db);
            assertThatThrownBy(() -> resealing(null, KEY).inTables(postgres.settings()))
                    .isInstanceOf(DatabaseLockedException.class);
        }

        assertThatThrownBy(() -> TableRewrite.run(postgres.settings(), Credentials.NONE, (source, target) -> {
                    target.startAfter(source.lastCommit());
                    LarchDatabase.open(options).close();
                }))
                .isInstanceOf(DatabaseLockedException.class);

        assertThat(postgres.tables()).isEqualTo(8);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Secrets.check(db);
        }
    }

    @Test
    void aMoveThatFailsHalfwayLeavesTheTablesAsTheyWere() {
        LarchOptions options = Secrets.small(postgres.options());
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Secrets.write(db);
        }
        postgres.sql("ALTER TABLE {}state ADD CHECK (format = 1)");

        assertThatThrownBy(() -> resealing(null, KEY).inTables(postgres.settings()))
                .isInstanceOf(StorageException.class);

        assertThat(postgres.tables()).isEqualTo(8);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            Secrets.check(db);
        }
    }

    @Test
    void aPlainInstanceThatSleptThroughTheEncryptionWritesNothing() {
        LarchOptions options = Secrets.small(postgres.options());
        try (LarchDatabase sleeper = TestDatabases.openShared(options)) {
            Secrets.write(sleeper);
            Transaction begun = sleeper.begin();
            begun.insert(Item.of(Secrets.VALUE));
            postgres.sql("UPDATE {}instances SET expires = now() - interval '1 hour'");

            resealing(null, KEY).inTables(postgres.settings());

            assertThatThrownBy(begun::commit).isInstanceOf(StorageException.class);
            assertThatThrownBy(() -> sleeper.write(tx -> tx.insert(Item.of(Secrets.VALUE))))
                    .hasMessageContaining("has been encrypted");
        }
        assertThat(Secrets.in(postgres)).isEmpty();
        try (LarchDatabase db = LarchDatabase.open(options.encryptionKey(KEY))) {
            Secrets.check(db);
        }
    }
}
