package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs its cases in a child JVM with a heap of 256 MB, on bytes that do not compress. */
class HugeObjectTest {
    private static final int MEGABYTE = 1 << 20;
    private static final int HALTED = 7;

    @TempDir
    Path directory;

    @Test
    void aGigabyteGoesInAndOutAndAppearsAtomically() throws Exception {
        assertThat(child("commit")).isZero();
    }

    @Test
    void aRollbackLeavesNothingBehind() throws Exception {
        assertThat(child("rollback")).isZero();
    }

    @Test
    void aCrashLeavesNothingBehind() throws Exception {
        assertThat(child("crash")).isEqualTo(HALTED);
        assertThat(megabytesIn(directory)).isGreaterThan(50);

        try (LarchDatabase db = LarchDatabase.open(directory)) {
            assertNothingIsLeft(db, directory);
        }
    }

    public static void main(String[] arguments) throws IOException {
        Path directory = Path.of(arguments[0]);
        if (arguments[1].equals("commit")) {
            commitAndRead(directory);
            return;
        }
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            try (Transaction tx = db.begin()) {
                write(object(tx), 128);
                assertThat(megabytesIn(directory)).isGreaterThan(50);
                if (arguments[1].equals("crash")) {
                    Runtime.getRuntime().halt(HALTED);
                }
            }
            assertNothingIsLeft(db, directory);
        }
    }

    private static void commitAndRead(Path directory) throws IOException {
        LarchOptions options = LarchOptions.at(directory).historyRetention(Duration.ZERO);
        long checksum;
        try (LarchDatabase db = LarchDatabase.open(options);
                Transaction tx = db.begin()) {
            checksum = write(object(tx), 1024);
            db.write(other -> other.insert(Item.of("meanwhile")));
            try (Snapshot before = db.snapshot()) {
                tx.commit();
                assertThat(object(before).exists()).isFalse();
            }
            assertThat(db.statistics().logBytes()).isLessThan(MEGABYTE);
        }
        try (LarchDatabase db = LarchDatabase.open(options)) {
            try (Snapshot snapshot = db.snapshot();
                    CheckedInputStream in =
                            new CheckedInputStream(object(snapshot).inputStream(), new CRC32C())) {
                assertThat(in.transferTo(OutputStream.nullOutputStream())).isEqualTo(1L << 30);
                assertThat(in.getChecksum().getValue()).isEqualTo(checksum);
            }
            db.write(tx -> assertThat(object(tx).delete() && tx.delete(Item.of("meanwhile")))
                    .isTrue());
            assertThat(db.statistics().logBytes()).isLessThan(MEGABYTE);
            db.purgeHistory();
            assertNothingIsLeft(db, directory);
        }
    }

    private static long write(BinaryLargeObject object, int megabytes) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        CRC32C checksum = new CRC32C();
        byte[] block = new byte[MEGABYTE];
        try (OutputStream out = object.outputStream()) {
            for (int i = 0; i < megabytes; i++) {
                random.nextBytes(block);
                checksum.update(block);
                out.write(block);
            }
        }
        return checksum.getValue();
    }

    private static void assertNothingIsLeft(LarchDatabase db, Path directory) throws IOException {
        db.compact();
        assertThat(db.statistics().keys()).isZero();
        assertThat(db.statistics().pageBytes()).isLessThan(MEGABYTE);
        assertThat(megabytesIn(directory)).isLessThan(50);
    }

    private static BinaryLargeObject object(ItemSpace space) {
        return BinaryLargeObject.of(space, Item.of("film"));
    }

    private static long megabytesIn(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            return files.mapToLong(file -> file.toFile().length()).sum() / MEGABYTE;
        }
    }

    private int child(String job) throws IOException, InterruptedException {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        HugeObjectTest.class.getName(),
                        directory.toString(),
                        job)
                .redirectErrorStream(true)
                .start();
        try (InputStream output = child.getInputStream()) {
            output.transferTo(System.err);
            return child.waitFor();
        } finally {
            child.destroyForcibly();
        }
    }
}
