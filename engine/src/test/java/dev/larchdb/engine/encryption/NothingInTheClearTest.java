package dev.larchdb.engine.encryption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Order;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches what Larch writes for marked names and values. The plain run of each test shows that the search finds them. */
class NothingInTheClearTest {
    private static final String KEY = UserKey.generate();

    @TempDir
    Path temp;

    private static LarchOptions keyed(LarchOptions options, boolean encrypted) {
        return Secrets.small(encrypted ? options.encryptionKey(KEY) : options);
    }

    private static void assertFound(Set<String> found, boolean encrypted) {
        assertThat(found).containsExactlyInAnyOrderElementsOf(encrypted ? List.of() : Secrets.MARKS);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inTheFilesAtAnyMoment(boolean encrypted) {
        SimulatedDisk disk = new SimulatedDisk();
        Set<String> found = new TreeSet<>();
        disk.beforeEachStep(step -> found.addAll(Secrets.in(disk.files().values())));

        try (LarchDatabase db = TestDatabases.open(keyed(LarchOptions.at(temp), encrypted), disk.storage(), false)) {
            Secrets.write(db);
            Secrets.check(db);
            db.purgeHistory();
            db.compact();
        }

        assertFound(found, encrypted);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inTheRowsOfPostgresql(boolean encrypted) {
        Postgres postgres = new Postgres();
        LarchOptions options = keyed(postgres.options(), encrypted);
        try (LarchDatabase db = TestDatabases.openShared(options);
                LarchDatabase other = TestDatabases.openShared(options)) {
            Secrets.write(db);
            assertThat(postgres.sql("SELECT count(*) FROM {}holds, {}sequences"))
                    .isPositive();
            assertFound(Secrets.in(postgres), encrypted);

            other.compact();
            Secrets.check(other);
            assertFound(Secrets.in(postgres), encrypted);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inBackupsOfEveryFormAndWhatIsRestoredFromThem(boolean encrypted) throws IOException {
        Postgres copied = new Postgres();
        Postgres restored = new Postgres();
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (LarchDatabase db = LarchDatabase.open(keyed(LarchOptions.inMemory(), encrypted))) {
            Secrets.write(db);
            db.backup(temp.resolve("copy"));
            db.backup(copied.options());
            db.backup(zip);
        }
        LarchDatabase.restore(new ByteArrayInputStream(zip.toByteArray()), temp.resolve("unzipped"));
        LarchDatabase.restore(new ByteArrayInputStream(zip.toByteArray()), keyed(restored.options(), encrypted));

        for (Path directory : List.of(temp.resolve("copy"), temp.resolve("unzipped"))) {
            assertFound(Secrets.in(directory), encrypted);
            try (LarchDatabase db = LarchDatabase.open(keyed(LarchOptions.at(directory), encrypted))) {
                Secrets.check(db);
            }
        }
        for (Postgres tables : List.of(copied, restored)) {
            assertFound(Secrets.in(tables), encrypted);
            try (LarchDatabase db = LarchDatabase.open(keyed(tables.options(), encrypted))) {
                db.compact();
                Secrets.check(db);
            }
        }
    }

    @Test
    void inABackupOfAPlainDatabaseWhoseTargetHasAKey() {
        LarchOptions target = keyed(LarchOptions.at(temp), true);
        try (LarchDatabase db = LarchDatabase.open(keyed(LarchOptions.inMemory(), false))) {
            Secrets.write(db);
            db.backup(target);
        }

        assertFound(Secrets.in(temp), true);
        try (LarchDatabase db = LarchDatabase.open(target)) {
            Secrets.check(db);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inWhatAQuerySpills(boolean encrypted) throws IOException {
        Path descriptors = Path.of("/proc/self/fd");
        assumeTrue(Files.isDirectory(descriptors), "A file without a name can be read only on Linux.");
        List<String> values = IntStream.range(0, 2000)
                .mapToObj(i -> Secrets.VALUE + i * 7919 % 2000)
                .toList();
        LarchOptions options = LarchOptions.inMemory().queryMemory(4 << 10).scratchDirectory(temp);
        try (LarchDatabase db = LarchDatabase.open(encrypted ? options.encryptionKey(KEY) : options)) {
            db.write(tx -> {
                Schema.of(tx).define(EntityDefinition.of("Row").with("text", ValueType.Scalar.STRING));
                values.forEach(value -> Entities.of(tx).insert("Row", Map.of("text", value)));
            });
            try (Snapshot snapshot = db.snapshot();
                    Stream<List<Object>> rows =
                            Query.from("Row").orderBy(Order.ascending("text")).stream(snapshot, List.of("text"))) {
                Iterator<List<Object>> sorted = rows.iterator();
                List<Object> read = new ArrayList<>(sorted.next());
                List<byte[]> spills;
                try (Stream<Path> open = Files.list(descriptors)) {
                    spills =
                            open.filter(this::leadsToScratch).map(Secrets::read).toList();
                }
                sorted.forEachRemaining(read::addAll);

                assertThat(spills).anyMatch(bytes -> bytes.length > 20_000);
                assertThat(Secrets.in(spills)).isEqualTo(encrypted ? Set.of() : Set.of(Secrets.VALUE));
                assertThat(read).isEqualTo(values.stream().sorted().toList());
            }
        }
    }

    private boolean leadsToScratch(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith(temp.toRealPath());
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}
