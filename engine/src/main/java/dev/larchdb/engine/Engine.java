package dev.larchdb.engine;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitLog;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.spill.QueryMemory;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.tree.PageCache;
import dev.larchdb.engine.internal.tree.PageWriter;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * The parts of one running database, from recovery to closing.
 *
 * <p>Locks are taken in this order: compactor, checkpointer, follower, committer, page writer, past, cache.
 */
final class Engine {
    static final Logger LOG = System.getLogger(LarchDatabase.class.getName());

    final LarchOptions options;
    final Budgets budgets;
    final Storage storage;
    final PageCache cache;
    final QueryMemory queryMemory;
    final TransactionMemory transactionMemory;
    final PageWriter pages;
    final Head head;
    final Pins pins;
    final Past past;
    final Meters meters = new Meters();
    final Troubles troubles = new Troubles();
    final Priority priority = new Priority();
    final Sequences sequences;
    final Committer committer;
    final Checkpointer checkpointer;
    final Compactor compactor;
    final FullDisk fullDisk;
    final Maintenance maintenance;
    final Membership membership;

    private final AtomicInteger underWay = new AtomicInteger();
    private volatile boolean closing;

    private Engine(LarchOptions options, Storage storage) {
        long generation =
                storage instanceof JdbcStorage shared ? shared.roots().latest().number() : 0;
        byte[] stored = storage.checkpoint();
        Checkpoint checkpoint = stored == null ? Checkpoint.empty() : Checkpoint.decode(stored);
        this.options = options;
        this.storage = storage;
        troubles.watch(storage::trouble);
        budgets = Budgets.of(options);
        cache = new PageCache(storage, options.cacheSize());
        queryMemory = new QueryMemory(options.queryMemory(), options.scratchDirectories());
        transactionMemory = new TransactionMemory(budgets.transactions());
        pages = new PageWriter(cache);
        head = new Head(Version.of(cache, checkpoint.latest()));
        pins = new Pins(head);
        sequences = new Sequences(pins, storage);
        past = new Past(this, checkpoint);
        committer = new Committer(this);
        checkpointer = new Checkpointer(this, checkpoint);
        compactor = new Compactor(this);
        fullDisk = new FullDisk(this);
        maintenance = new Maintenance(this);
        membership = storage instanceof JdbcStorage shared
                ? new SharedInstance(this, shared, generation)
                : new SoleInstance(
                        storage,
                        this::recover,
                        troubles.alarm("Writes are refused until the end of the log has been replayed."));
    }

    /** Opens an engine, which from here on owns the storage, even if opening fails. */
    static Engine open(LarchOptions options, Storage storage, boolean background) {
        try {
            Engine engine = new Engine(options, storage);
            engine.recover();
            if (!options.readOnly()) {
                engine.compactor.start();
            }
            if (background && !options.readOnly()) {
                Rehearsal.begin();
            }
            if (background) {
                engine.maintenance.start();
                engine.membership.start();
            }
            return engine;
        } catch (RuntimeException | Error e) {
            try {
                storage.close();
            } catch (RuntimeException closing) {
                e.addSuppressed(closing);
            }
            throw e;
        }
    }

    static IllegalStateException closed() {
        return new IllegalStateException("The database is closed.");
    }

    Pin pinLatest() {
        membership.refresh();
        Pin pin = pins.pinHead();
        if (closing) {
            pin.close();
            throw closed();
        }
        return pin;
    }

    /** Runs work that closing waits for. */
    <T> T call(Supplier<T> work) {
        underWay.incrementAndGet();
        try {
            if (closing) {
                throw closed();
            }
            return work.get();
        } finally {
            underWay.decrementAndGet();
        }
    }

    void run(Runnable work) {
        call(() -> {
            work.run();
            return Boolean.TRUE;
        });
    }

    boolean isClosing() {
        return closing;
    }

    void close() {
        closing = true;
        maintenance.stop();
        boolean interrupted = false;
        while (underWay.get() > 0) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(200_000);
        }
        try (storage) {
            head.close();
            pins.open().forEach(Pin::close);
            if (options.path().isPresent() && !options.readOnly() && storage.trouble() == null) {
                checkpointer.checkpoint(false);
            }
        } catch (DiskFullException e) {
            LOG.log(Level.WARNING, "There was no room for a last checkpoint; the next opening replays the log.", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Brings the head up to the end of the log. No commit may be under way. */
    private void recover() {
        Version start = head.get();
        long last = storage.lastCommit();
        if (last < start.number()) {
            throw missing(last + 1);
        }
        Replay replay = new Replay(this, start, unused -> {});
        for (CommitRecord commit : new CommitLog(storage, Engine::missing).ascending(start.number() + 1, last)) {
            past.note(replay.stamp(), commit);
            replay.redo(commit);
        }
        if (last > start.number()) {
            head.publish(replay.version(replay.stamp()));
            cache.addUnwritten(replay.newlyUnwritten());
        }
    }

    private static RuntimeException missing(long commit) {
        return new DamagedDatabaseException(CommitRecord.place(commit), "it is missing");
    }
}
