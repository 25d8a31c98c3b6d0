package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.FailedSyncException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.file.Directory;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A full disk, a failed sync and any other failure of the files are told apart, and each has its way back. */
@Timeout(60)
class FailedWriteTest {
    private static final LarchOptions OPTIONS = LarchOptions.at(Path.of("simulated"));

    private final SimulatedDisk disk = new SimulatedDisk();
    private volatile Faults.Fault fault = step -> {};
    private volatile LongSupplier freeBytes = disk::freeBytes;
    private long inserted;

    private LarchDatabase open(LarchOptions options, boolean background) {
        Directory faulty = Faults.around(Directory.class, disk, step -> fault.at(step));
        Directory directory = (Directory) Proxy.newProxyInstance(
                Directory.class.getClassLoader(),
                new Class<?>[] {Directory.class},
                (proxy, method, arguments) -> method.getName().equals("freeBytes")
                        ? freeBytes.getAsLong()
                        : Proxy.getInvocationHandler(faulty).invoke(faulty, method, arguments));
        return LarchDatabase.open(options, FileStorage.open(directory, SimulatedDisk.TINY, false), background);
    }

    private void failAt(String failingStep, IOException failure) {
        fault = step -> {
            if (step.equals(failingStep)) {
                throw failure;
            }
        };
    }

    /** Makes a commit that fills a log file, so that the next one needs a new file and a new manifest. */
    private void insert(LarchDatabase db) {
        db.write(tx -> tx.insert(Item.of(inserted, "x".repeat(1500))));
        inserted++;
    }

    private void mendAndWriteOn(LarchDatabase db) throws InterruptedException {
        fault = step -> {};
        while (db.statistics().trouble().isPresent()) {
            Thread.sleep(20);
        }
        insert(db);
        try (LarchDatabase later =
                LarchDatabase.open(OPTIONS, disk.afterPowerLoss(new Random(1)).storage(), false)) {
            assertThat(later.statistics().keys()).isEqualTo(inserted);
            assertThat(later.verify()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"before create", "before write", "after rename"})
    void aFailureThatIsNeitherIsReportedUntilItEndsByItself(String step) throws InterruptedException {
        try (LarchDatabase db = open(OPTIONS, true)) {
            insert(db);
            failAt(step, new FileSystemException("/srv/quota/no space/db", null, "Stale file handle"));
            assertThatThrownBy(() -> insert(db)).isExactlyInstanceOf(StorageException.class);
            assertThat(db.statistics().trouble().orElseThrow())
                    .isExactlyInstanceOf(StorageException.class)
                    .hasMessageContaining("Stale file handle");
            mendAndWriteOn(db);
        }
    }

    @Test
    void aFailedSyncHasItsOwnType() {
        try (LarchDatabase db = open(OPTIONS, false)) {
            insert(db);
            disk.failSyncAfter(0);
            assertThatThrownBy(() -> insert(db)).isInstanceOf(FailedSyncException.class);
            assertThatThrownBy(() -> insert(db)).isInstanceOf(FailedSyncException.class);
            assertThat(db.statistics().trouble()).containsInstanceOf(FailedSyncException.class);
        }
    }

    @Test
    void aFileSystemThatAlwaysReportsNoUsableSpaceIsNotTakenForFull() {
        freeBytes = () -> 0;
        try (LarchDatabase db = open(OPTIONS, false)) {
            insert(db);
            assertThat(db.statistics().trouble()).isEmpty();
            failAt("before write", new IOException("Input/output error"));
            assertThatThrownBy(() -> insert(db)).isExactlyInstanceOf(StorageException.class);
            fault = step -> {};
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100})
    void aFullDiskIsKnownInAnyLanguage(long left) {
        try (LarchDatabase db = open(OPTIONS, false)) {
            insert(db);
            freeBytes = () -> left;
            failAt("before write", new IOException("Aucun espace disponible"));
            assertThatThrownBy(() -> insert(db)).isInstanceOf(DiskFullException.class);
        }
    }

    @Test
    void aRenameThatIsBlockedForAMomentIsWaitedFor() {
        try (LarchDatabase db = open(OPTIONS, false)) {
            insert(db);
            AtomicInteger refusals = new AtomicInteger(3);
            fault = step -> {
                if (step.equals("before rename") && refusals.getAndDecrement() > 0) {
                    throw new AccessDeniedException("larch.manifest");
                }
            };
            insert(db);
            assertThat(refusals).hasValueLessThan(0);
            assertThat(db.statistics().trouble()).isEmpty();
        }
    }

    @Test
    void aRenameThatStaysBlockedStopsOnlyWhatNeedsIt() throws InterruptedException {
        try (LarchDatabase db = open(OPTIONS, true)) {
            db.write(tx -> tx.insert(Item.of(inserted++)));
            failAt("before rename", new AccessDeniedException("larch.manifest"));
            assertThatThrownBy(db::checkpoint).isExactlyInstanceOf(StorageException.class);
            db.write(tx -> tx.insert(Item.of(inserted++)));
            mendAndWriteOn(db);
        }
    }

    @Test
    void aDiskThatDoesNotAnswerIsReportedWhileCommitsWaitForIt() throws InterruptedException {
        Semaphore answers = new Semaphore(0);
        try (LarchDatabase db = open(OPTIONS.lease(Duration.ofMillis(100)), false)) {
            insert(db);
            fault = step -> {
                if (step.equals("before sync")) {
                    answers.acquireUninterruptibly();
                }
            };
            CompletableFuture<Void> commit = CompletableFuture.runAsync(() -> insert(db));
            try {
                for (int i = 0; i < 500 && db.statistics().trouble().isEmpty(); i++) {
                    Thread.sleep(20);
                }
                assertThat(db.statistics().trouble().orElseThrow()).hasMessageContaining("has not answered");
            } finally {
                answers.release(1000);
            }
            commit.join();
            assertThat(db.statistics().trouble()).isEmpty();
        }
    }

    private Semaphore hangAt(String hangingStep, Semaphore reached) {
        Semaphore answers = new Semaphore(0);
        fault = step -> {
            if (step.equals(hangingStep)) {
                reached.release();
                answers.acquireUninterruptibly();
            }
        };
        return answers;
    }

    private static Future<Void> inBackground(Runnable work) {
        FutureTask<Void> task = new FutureTask<>(work, null);
        new Thread(task).start();
        return task;
    }

    private static void assertGivesUp(Runnable work) {
        assertThatThrownBy(() -> inBackground(work).get(20, TimeUnit.SECONDS))
                .cause()
                .isExactlyInstanceOf(StorageException.class)
                .hasMessageContaining("has not answered");
    }

    @Test
    void writersBehindACommitThatHangsGiveUpAndStoreNothing() throws Exception {
        try (LarchDatabase db = open(OPTIONS.lease(Duration.ofMillis(100)), false)) {
            insert(db);
            Semaphore reached = new Semaphore(0);
            Semaphore answers = hangAt("before sync", reached);
            Future<Void> hanging = inBackground(() -> insert(db));
            try {
                reached.acquire();
                assertGivesUp(() -> db.write(tx -> tx.insert(Item.of("late", 1L))));
                assertGivesUp(() -> db.write(tx -> tx.insert(Item.of("late", 2L))));
            } finally {
                answers.release(1000);
            }
            hanging.get();
            db.write(tx -> tx.insert(Item.of("late", 3L)));
            assertThat(db.<List<Item>>read(
                            snapshot -> snapshot.scan(Item.of("late")).toList()))
                    .containsExactly(Item.of("late", 3L));
        }
    }

    @Test
    void aCheckpointThatHangsIsReportedAndWritersWhoNeedItGiveUp() throws Exception {
        try (LarchDatabase db = open(OPTIONS.lease(Duration.ofMillis(100)).checkpointSize(64 << 10), false)) {
            db.write(tx -> new Random(1).longs(30_000).forEach(i -> tx.insert(Item.of("many", i))));
            Semaphore reached = new Semaphore(0);
            Semaphore answers = hangAt("before sync", reached);
            Future<Void> hanging = inBackground(db::checkpoint);
            try {
                reached.acquire();
                assertGivesUp(() -> insert(db));
                assertThat(db.statistics().trouble().orElseThrow()).hasMessageContaining("has not answered");
            } finally {
                answers.release(1000);
            }
            hanging.get();
            db.write(tx -> tx.insert(Item.of("late")));
            assertThat(db.statistics().trouble()).isEmpty();
        }
    }
}
