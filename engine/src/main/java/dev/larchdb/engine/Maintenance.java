package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.storage.jdbc.Lease.Task;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to flush, checkpoint and compact, and runs those on background threads.
 *
 * <p>When that work falls behind, writers wait for it or do it themselves, which keeps the heap and the directory
 * bounded under any load.
 */
final class Maintenance {
    private static final Duration IDLE_CHECKPOINT = Duration.ofMinutes(1);
    private static final long TICK_MILLIS = 1000;

    private final Engine engine;
    private final Chore checkpoint = new Chore("A checkpoint", this::checkpoint);
    private final Chore compaction = new Chore("A compaction", this::compact);
    private final Chore flush = new Chore("A flush of the log", this::flush);
    private final Chore catchUp = new Chore("Catching up with the writers", () -> keepPace(false));
    private final Alarm behind;
    private volatile @Nullable ScheduledThreadPoolExecutor threads;
    private long flushed;

    Maintenance(Engine engine) {
        this.engine = engine;
        behind = engine.troubles.alarm(
                "Writes are refused until a checkpoint or compaction that keeps failing succeeds.");
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The tasks log their own failures, and end with the executor.
    void start() {
        // One thread each for flushes, checkpoints and compactions, so that a long one never delays another kind.
        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(4, task -> {
            Thread thread = new Thread(task, "larch-maintenance");
            thread.setDaemon(true);
            thread.setContextClassLoader(Maintenance.class.getClassLoader());
            return thread;
        });
        threads = executor;
        Chore tick = new Chore("A look at what is due", this::tick);
        executor.scheduleWithFixedDelay(tick::attempt, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        if (engine.options.durability() == Durability.ASYNC && !engine.options.readOnly()) {
            long interval = TimeUnit.NANOSECONDS.convert(engine.options.flushInterval());
            flushed = engine.head.get().number();
            executor.scheduleAtFixedRate(flush::attempt, interval, interval, TimeUnit.NANOSECONDS);
        }
    }

    /** Runs further work again and again, on a thread that is added for it. */
    @SuppressWarnings("FutureReturnValueIgnored") // As above.
    void repeat(String name, Duration pause, Runnable work) {
        ScheduledThreadPoolExecutor executor = Objects.requireNonNull(threads);
        executor.setCorePoolSize(executor.getCorePoolSize() + 1);
        executor.scheduleWithFixedDelay(new Chore(name, work)::attempt, 0, pause.toNanos(), TimeUnit.NANOSECONDS);
    }

    void stop() {
        ScheduledThreadPoolExecutor executor = threads;
        if (executor != null) {
            executor.shutdown();
        }
    }

    /** Runs a reader's long task on a thread of its own. */
    CompletableFuture<Void> submit(Runnable task) {
        return CompletableFuture.runAsync(task, work -> {
            Thread thread = new Thread(work, "larch-preload");
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** Holds up a writer while checkpoints or compaction are far behind. */
    void keepPace(boolean grows) {
        try {
            engine.fullDisk.keepCovered();
            if (engine.checkpointer.isPast(2) || engine.compactor.isPast(2)) {
                engine.checkpointer.checkpointIfPast(2);
                engine.compactor.compactIfPast(2);
            }
            behind.clear();
        } catch (DiskFullException e) {
            // Storage tells of this one, and of its end.
            behind.clear();
            if (grows) {
                throw e;
            }
        } catch (RuntimeException | Error e) {
            behind.raise(e);
            throw e;
        }
    }

    void afterCommit(boolean grows) {
        if (!grows) {
            engine.fullDisk.afterDelete();
        }
        if (engine.checkpointer.isPast(1)) {
            checkpoint.request();
        }
    }

    private void tick() {
        for (Pin pin : engine.pins.open()) {
            if (!pin.reported && pin.age().compareTo(engine.options.longSnapshotWarning()) >= 0) {
                pin.reported = true;
                Engine.LOG.log(
                        Level.WARNING,
                        "A snapshot or transaction at commit " + pin.version.number() + ", opened by thread '"
                                + pin.opener.getName() + "', has been open for "
                                + pin.age().toSeconds()
                                + " s. The room of what has changed since cannot be freed until it is closed.");
            }
        }
        if (engine.options.readOnly() || engine.isClosing()) {
            return;
        }
        if (behind.isRaised()) {
            catchUp.request();
        }
        engine.fullDisk.startReserve();
        boolean idle = engine.checkpointer.age().compareTo(IDLE_CHECKPOINT) > 0;
        if (engine.fullDisk.persists()) {
            if (idle || engine.fullDisk.isWorthTrying()) {
                compaction.request();
            }
        } else if (engine.storage.trouble() == null) {
            if (idle || engine.checkpointer.isPast(1)) {
                checkpoint.request();
            }
            if (engine.compactor.isDue()) {
                compaction.request();
            }
        }
    }

    private void checkpoint() {
        if (!engine.membership.takeTurn(Task.CHECKPOINT)) {
            return;
        }
        if (engine.checkpointer.age().compareTo(IDLE_CHECKPOINT) > 0) {
            engine.checkpointer.checkpoint(false);
        } else {
            engine.checkpointer.checkpointIfPast(1);
        }
        if (engine.compactor.isDue()) {
            compaction.request();
        }
    }

    private void compact() {
        if (engine.fullDisk.persists()) {
            engine.fullDisk.makeRoom();
        } else if (engine.compactor.isDue() && engine.membership.takeTurn(Task.SWEEP)) {
            engine.compactor.compact(false);
        }
    }

    private void flush() {
        long head = engine.head.get().number();
        if (head != flushed) {
            long start = System.nanoTime();
            engine.storage.syncLog();
            engine.meters.synced(start);
            flushed = head;
        }
    }

    /** One kind of background work, of which at most one run is waiting or under way. */
    private final class Chore {
        private final String name;
        private final Runnable work;
        private final AtomicBoolean pending = new AtomicBoolean();
        private volatile boolean failing;

        Chore(String name, Runnable work) {
            this.name = name;
            this.work = work;
        }

        void request() {
            ScheduledThreadPoolExecutor executor = threads;
            if (executor != null && !pending.get() && pending.compareAndSet(false, true)) {
                try {
                    executor.execute(this::attempt);
                } catch (RejectedExecutionException | OutOfMemoryError | StackOverflowError e) {
                    // The caller's commit is stored all the same, and the next tick asks again.
                    pending.set(false);
                }
            }
        }

        void attempt() {
            try {
                engine.run(work);
                failing = false;
            } catch (RuntimeException | Error e) {
                report(e);
            } finally {
                pending.set(false);
            }
        }

        private void report(Throwable failure) {
            try {
                if (!failing && !engine.isClosing()) {
                    Engine.LOG.log(Level.ERROR, name + " failed. It will be tried again.", failure);
                }
                failing = true;
            } catch (RuntimeException | Error e) {
                // Logging needs memory too, and the executor never again runs a task that has thrown.
            }
        }
    }
}
