package dev.larchdb.engine.encryption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Changes by someone who can write the storage and puts its checksums right, but has no key. */
class TamperingTest {
    private static final String KEY = UserKey.generate();

    private final LarchOptions options =
            Secrets.small(LarchOptions.at(Path.of("simulated"))).encryptionKey(KEY);
    private final Map<Long, byte[]> pages = new TreeMap<>();
    private final List<LogRecord> commits = new ArrayList<>();
    private byte[] checkpoint;

    @BeforeEach
    void takeADatabaseApart() {
        SimulatedDisk disk = new SimulatedDisk();
        try (LarchDatabase db = TestDatabases.open(options, disk.storage(), false)) {
            Secrets.write(db);
            db.compact();
        }
        try (Storage storage = disk.storage()) {
            for (long id = storage.newPageId(); id > 0; id--) {
                try {
                    pages.put(id, storage.getPage(id));
                } catch (DamagedDatabaseException freed) {
                    // Ids have gaps.
                }
            }
            while (commits.size() < storage.lastCommit()) {
                commits.addAll(storage.read(commits.size() + 1, 0));
            }
            checkpoint = storage.checkpoint();
        }
        assertThat(pages).hasSizeGreaterThan(5);
        assertThat(problems()).isEmpty();
    }

    @Test
    void aChangedByteInAnyPageIsDamage() {
        pages.forEach((id, page) -> {
            page[page.length / 2]++;
            assertThat(problems()).as("page " + id).contains("fails authentication", ".pages");
            page[page.length / 2]--;
        });
    }

    @Test
    void pagesThatAreSwappedAreDamage() {
        List<Long> ids = List.copyOf(pages.keySet());
        for (int i = 1; i < ids.size(); i++) {
            swap(ids.get(i - 1), ids.get(i));
            assertThat(problems()).contains("fails authentication");
            swap(ids.get(i - 1), ids.get(i));
        }
    }

    @Test
    void aCommitThatIsChangedOrRepeatedIsDamage() {
        LogRecord second = commits.get(1);
        second.body()[20]++;
        assertThat(problems()).contains("commit 2 in the log", "fails authentication");
        second.body()[20]--;

        commits.add(new LogRecord(6, 0, commits.get(4).body()));
        assertThat(problems()).contains("commit 6 in the log", "fails authentication");
    }

    @Test
    void aChangedByteInTheCheckpointOrItsWrappedKeyIsDamageAndNotAWrongKey() {
        // Before these lie the mark and the name of the feature.
        for (int at = 14; at < checkpoint.length; at++) {
            checkpoint[at]++;
            assertThatThrownBy(() ->
                            TestDatabases.open(options, assembled(), false).close())
                    .as("byte " + at)
                    .isInstanceOf(DamagedDatabaseException.class);
            checkpoint[at]--;
        }
    }

    @Test
    void aFeatureOfALaterLarchIsRefusedByName() {
        checkpoint[3] = 'x';

        assertThatThrownBy(() -> TestDatabases.open(options, assembled(), false))
                .isInstanceOf(UnsupportedFormatException.class)
                .hasMessageContaining("xes-256-gcm");
    }

    @Test
    void verifyFindsAChangedRowWhosePageIsInTheCache() {
        Postgres postgres = new Postgres();
        try (LarchDatabase db = TestDatabases.openShared(postgres.options().encryptionKey(KEY))) {
            db.write(tx -> tx.insert(Item.of("only")));
            db.purgeHistory();
            assertThat(db.verify()).isEmpty();
            long id = postgres.sql("SELECT id FROM {}pages");
            byte[] forged = new byte[50];
            postgres.sql("UPDATE {}pages SET body = '\\x" + HexFormat.of().formatHex(forged) + "', checksum = "
                    + Checksum.at(0, id, forged, 0, forged.length));

            assertThat(db.verify()).singleElement().asString().contains("page " + id, "fails authentication");
        }
    }

    private void swap(long one, long other) {
        pages.put(one, pages.put(other, pages.get(one)));
    }

    private Storage assembled() {
        Storage storage = new SimulatedDisk().storage();
        pages.forEach(storage::putPage);
        storage.append(commits, false);
        storage.publish(checkpoint);
        return storage;
    }

    private String problems() {
        try (LarchDatabase db = TestDatabases.open(options.readOnly(true), assembled(), false)) {
            return String.join("\n", db.verify());
        } catch (DamagedDatabaseException e) {
            return e.getMessage();
        }
    }
}
