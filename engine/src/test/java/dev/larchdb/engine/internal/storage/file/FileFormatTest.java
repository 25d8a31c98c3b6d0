package dev.larchdb.engine.internal.storage.file;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static dev.larchdb.engine.internal.storage.StorageContract.commit;
import static dev.larchdb.engine.internal.storage.StorageContract.commits;
import static dev.larchdb.engine.internal.storage.StorageContract.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import com.sun.management.ThreadMXBean;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the readers of the manifest, the log and the segments make of bytes that storage did not write. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FileFormatTest {
    private static final int COMMITS = 14;
    private static final int PAGES = 24;
    private static final Map<String, byte[]> CLOSED = closedDatabase();

    private static Map<String, byte[]> closedDatabase() {
        SimulatedDisk disk = new SimulatedDisk();
        try (FileStorage storage = disk.storage()) {
            for (long id = 1; id <= PAGES; id++) {
                storage.putPage(id, page(id));
            }
            storage.publish(bytes(0, 20));
            commits(1, COMMITS).forEach(commit -> storage.append(List.of(commit), true));
        }
        return disk.files();
    }

    private static SimulatedDisk with(Map<String, byte[]> files, String name, byte[] content) {
        Map<String, byte[]> changed = new TreeMap<>(files);
        changed.compute(name, (unused, old) -> content);
        return SimulatedDisk.holding(changed);
    }

    private static byte[] flipped(byte[] content, int offset) {
        byte[] changed = content.clone();
        changed[offset] ^= (byte) (1 << offset % 8);
        return changed;
    }

    private static void readAll(SimulatedDisk disk) {
        try (FileStorage storage = disk.storage()) {
            assertThat(storage.lastCommit()).isEqualTo(COMMITS);
            assertArrayEquals(bytes(0, 20), storage.checkpoint());
            storage.read(1, 1 << 20)
                    .forEach(found -> assertArrayEquals(commit(found.number()).body(), found.body()));
            for (long id = 1; id <= PAGES; id++) {
                assertArrayEquals(page(id), storage.getPage(id));
            }
        }
    }

    private static void assertDamaged(SimulatedDisk disk, String name) {
        assertThatThrownBy(() -> readAll(disk))
                .isInstanceOf(DamagedDatabaseException.class)
                .hasMessageContaining(name + ", offset ");
        assertThat(disk.openHandles()).isZero();
    }

    @Test
    void everyFlippedBitOfAClosedDatabaseIsReportedByReadingAndByVerifying() {
        assertThat(CLOSED).hasSizeGreaterThanOrEqualTo(5);
        CLOSED.forEach((name, content) -> {
            for (int offset = 0; offset < content.length; offset++) {
                SimulatedDisk disk = with(CLOSED, name, flipped(content, offset));
                assertDamaged(disk, name);
                List<String> problems = new ArrayList<>();
                try (FileStorage storage = disk.storage()) {
                    storage.verify(problems::add);
                } catch (DamagedDatabaseException e) {
                    problems.add(e.getMessage());
                }
                assertThat(problems).singleElement().asString().contains(name + ", offset ");
            }
        });
    }

    @Test
    void aTruncatedRemovedOrSwappedFileIsReported() {
        CLOSED.forEach((name, content) -> {
            for (int length = 0; length < content.length; length += length < 60 ? 1 : 13) {
                assertDamaged(with(CLOSED, name, Arrays.copyOf(content, length)), name);
            }
            assertDamaged(with(CLOSED, name, Arrays.copyOf(content, content.length - 1)), name);
            assertDamaged(with(CLOSED, name, null), name);
            if (!name.equals(ManifestFile.NAME)) {
                assertDamaged(with(CLOSED, name, closedDatabase().get(name)), name);
            }
        });
    }

    @Test
    void afterACrashOnlyTheUnsyncedTailMayBeDropped() {
        SimulatedDisk disk = new SimulatedDisk();
        Map<String, byte[]> crashed;
        try (FileStorage storage = disk.storage()) {
            storage.append(commits(1, 1), true);
            storage.append(commits(2, 2), true);
            storage.append(commits(3, 3), false);
            storage.append(commits(4, 4), false);
            crashed = disk.files();
        }
        String log = "00000001.commits";
        int offset = FileKind.HEADER_BYTES;
        for (LogRecord commit : commits(1, 4)) {
            for (int start = offset; offset < start + RecordHeader.BYTES + commit.body().length; offset++) {
                SimulatedDisk damaged = with(crashed, log, flipped(crashed.get(log), offset));
                if (commit.number() <= 2) {
                    assertThatThrownBy(damaged::storage).hasMessageContaining(log + ", offset " + start);
                    assertThat(damaged.files().get(log)).isEqualTo(flipped(crashed.get(log), offset));
                } else {
                    try (FileStorage storage = damaged.storage()) {
                        assertThat(storage.lastCommit()).isEqualTo(commit.number() - 1);
                    }
                }
            }
        }
    }

    @Test
    void aFuzzedManifestWithARightChecksumIsReadOrRefused() {
        fuzz(random -> {
            byte[] bytes = mutated(CLOSED.get(ManifestFile.NAME), FileKind.HEADER_BYTES, random);
            BytesOut manifest =
                    new BytesOut(64).bytes(Arrays.copyOf(bytes, Math.max(24, bytes.length - Checksum.BYTES)));
            manifest.int32(Checksum.of(manifest.buffer(), 0, manifest.length()));
            use(with(CLOSED, ManifestFile.NAME, manifest.toBytes()));
        });
    }

    @Test
    void aFuzzedIndexIsReadOrRefused() {
        PageIndex index = new PageIndex();
        for (long id = 1; id < 300; id += 3) {
            index.add(id, page(id).length);
        }
        fuzz(random -> {
            byte[] bytes = mutated(index.encode(), 0, random);
            PageIndex read = PageIndex.read(new BytesIn(bytes), index.end(), "here");
            read.forEach(slot -> assertThat(read.find(slot.id())).isEqualTo(slot));
        });
    }

    @Test
    void fuzzedRecordsWithRightChecksumsAreReadOrRefused() {
        String name = CLOSED.keySet().stream()
                .filter(file -> file.endsWith(".commits"))
                .reduce((first, last) -> last)
                .orElseThrow();
        byte[] log = CLOSED.get(name);
        long salt = ByteBuffer.wrap(log).getLong(12);
        fuzz(random -> {
            BytesOut out = new BytesOut(64).bytes(log);
            for (long number = COMMITS + 1; number < COMMITS + 4; number++) {
                BytesOut header = new BytesOut(64);
                RecordHeader.of(commit(number), number - 1).writeTo(header, salt, out.length());
                byte[] fields = Arrays.copyOf(
                        random.nextBoolean() ? header.buffer() : mutated(header.toBytes(), 0, random), 28);
                int checksum = Checksum.at(salt, out.length(), fields, 0, fields.length);
                out.bytes(fields).int32(checksum).bytes(commit(number).body());
            }
            use(with(CLOSED, name, out.toBytes()));
        });
    }

    @Test
    void fuzzedFilesAreReadOrRefused() {
        List<String> names = List.copyOf(CLOSED.keySet());
        fuzz(random -> {
            String name = names.get(random.nextInt(names.size()));
            readAll(with(CLOSED, name, mutated(CLOSED.get(name), 0, random)));
        });
    }

    private static void use(SimulatedDisk disk) {
        try (FileStorage storage = disk.storage()) {
            storage.verify(problem -> assertThat(problem).contains(", offset "));
            for (long number = 1; number < COMMITS + 4; number += 2) {
                storage.read(number, 100);
            }
            for (long id = 1; id <= PAGES; id++) {
                storage.getPage(id);
            }
        }
    }

    private static void fuzz(Consumer<Random> trial) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int refused = 0;
        for (int seed = 0; seed < Integer.getInteger("larch.trials", 2000); seed++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            try {
                trial.accept(new Random(seed * 7919L));
            } catch (StorageException e) {
                refused++;
            } catch (RuntimeException e) {
                throw new AssertionError("Seed " + seed, e);
            }
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(16 << 20);
        }
        assertThat(refused).isPositive();
    }

    private static byte[] mutated(byte[] original, int from, Random random) {
        byte[] bytes = original.clone();
        for (int i = random.nextInt(3); i >= 0 && bytes.length > from; i--) {
            int at = from + random.nextInt(bytes.length - from);
            int end = Math.min(bytes.length, at + 1 + random.nextInt(10));
            switch (random.nextInt(6)) {
                case 0 -> Arrays.fill(bytes, at, end, (byte) 0xFF);
                case 1 -> Arrays.fill(bytes, at, end, (byte) 0);
                case 2 -> bytes = Arrays.copyOf(bytes, at + random.nextInt(bytes.length));
                case 3 ->
                    bytes = new BytesOut(64)
                            .bytes(Arrays.copyOf(bytes, at))
                            .number(random.nextLong() >>> random.nextInt(64))
                            .bytes(Arrays.copyOfRange(bytes, at + 1, bytes.length))
                            .toBytes();
                default -> bytes[at] = (byte) random.nextInt();
            }
        }
        return bytes;
    }
}
