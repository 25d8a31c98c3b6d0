package dev.larchdb.engine.internal.storage.file;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static dev.larchdb.engine.internal.storage.StorageContract.commits;
import static dev.larchdb.engine.internal.storage.StorageContract.page;
import static dev.larchdb.engine.internal.storage.StorageContract.pageSet;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What operations cost, in I/O steps and in bytes. */
class FileCostTest {
    private static final FileSizes SIZES = new FileSizes(40_000, 1000, 20_000, 8000);

    private final SimulatedDisk disk = new SimulatedDisk();
    private final List<String> steps = new ArrayList<>();

    private FileStorage open() {
        return FileStorage.open(disk, SIZES, false);
    }

    private static void putPages(FileStorage storage, int count) {
        LongStream.generate(storage::newPageId).limit(count).forEach(id -> storage.putPage(id, page(id)));
    }

    @Test
    void aDurableCommitIsOneWriteAndOneSyncThatLeaveTheFilesLengthAlone() {
        try (FileStorage storage = open()) {
            storage.append(commits(1, 1), true);
            long size = disk.usedBytes();
            disk.beforeEachStep(steps::add);
            storage.append(commits(2, 4), true);
            storage.syncLog();
            assertThat(steps).containsExactly("write 00000001.commits", "sync 00000001.commits");
            assertThat(disk.usedBytes()).isEqualTo(size);

            steps.clear();
            storage.append(commits(5, 6), false);
            assertThat(steps).containsExactly("write 00000001.commits");
        }
    }

    @Test
    void openingReadsTheManifestAndTheTailOnly() {
        SimulatedDisk crashed;
        try (FileStorage storage = open()) {
            commits(1, 2000).forEach(commit -> storage.append(List.of(commit), false));
            putPages(storage, 2000);
            storage.publish(bytes(1, 10));
            storage.append(commits(2001, 2003), false);
            crashed = disk.afterKill();
        }
        try (FileStorage storage = FileStorage.open(crashed, SIZES, false)) {
            assertThat(storage.lastCommit()).isEqualTo(2003);
            assertThat(crashed.bytesRead()).isLessThan(crashed.usedBytes() / 50);
            assertThat(crashed.openHandles()).isEqualTo(2);
        }
    }

    @Test
    void aCrashLeavesNothingOfUnpublishedPages() {
        try (FileStorage storage = open()) {
            putPages(storage, 5);
            storage.publish(bytes(1, 10));
            long published = disk.usedBytes();
            putPages(storage, 90);
            SimulatedDisk crashed = disk.afterKill();
            assertThat(crashed.usedBytes()).isGreaterThan(published);
            crashed.storage().close();
            assertThat(crashed.usedBytes()).isEqualTo(published);
        }
    }

    @Test
    void aThoroughSweepAndAFullPruneLeaveNoDeletedBytesAndLittleElse() {
        String secret = "a secret to be forgotten";
        List<Long> live =
                LongStream.rangeClosed(1, 100).map(n -> n * 10).boxed().toList();
        try (FileStorage storage = open()) {
            storage.reserve(50_000);
            for (long id = 1; id <= 1001; id++) {
                byte[] page =
                        live.contains(id) ? bytes(id, 500) : secret.repeat(9).getBytes(ISO_8859_1);
                storage.putPage(id, page);
                storage.append(List.of(new LogRecord(id, 0, page)), true);
            }
            storage.publish(bytes(1, 10));
            storage.sweep(pageSet(live), 1002, true);
            storage.prune(1002);
            assertThat(disk.files().values()).noneMatch(file -> new String(file, ISO_8859_1).contains(secret));
        }
        assertThat(disk.usedBytes()).isBetween(50_000L, 51_200L);
        assertThat(disk.openHandles()).isZero();
    }

    @Test
    void appendsReadsAndCheckpointsDoNotWaitForASweep() {
        try (FileStorage storage = open()) {
            putPages(storage, 200);
            storage.publish(bytes(1, 10));
            Thread sweeper = Thread.currentThread();
            disk.beforeEachStep(step -> {
                if (Thread.currentThread().equals(sweeper) && step.matches("create .*pages")) {
                    CompletableFuture.runAsync(() -> {
                                storage.append(commits(1, 1), true);
                                putPages(storage, 1);
                                storage.publish(storage.getPage(2));
                            })
                            .orTimeout(1, TimeUnit.MINUTES)
                            .join();
                }
            });
            storage.sweep(pageSet(List.of(2L)), 100, true);
            assertThat(storage.checkpoint()).isEqualTo(page(2));
        }
    }
}
