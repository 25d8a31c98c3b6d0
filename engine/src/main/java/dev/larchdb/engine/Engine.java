package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.FailedSyncException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.commit.Committer;
import dev.larchdb.engine.internal.commit.LockGate;
import dev.larchdb.engine.internal.commit.LogWriter;
import dev.larchdb.engine.internal.commit.Proposal;
import dev.larchdb.engine.internal.commit.Sequences;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.lock.LockTable;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.membership.Membership;
import dev.larchdb.engine.internal.membership.Recovery;
import dev.larchdb.engine.internal.membership.Roles;
import dev.larchdb.engine.internal.membership.SharedInstance;
import dev.larchdb.engine.internal.membership.SoleInstance;
import dev.larchdb.engine.internal.replica.Original;
import dev.larchdb.engine.internal.replica.Replica;
import dev.larchdb.engine.internal.replica.ReplicaLink;
import dev.larchdb.engine.internal.replica.ReplicaSettings;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.spill.QueryMemory;
import dev.larchdb.engine.internal.state.CommitLock;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Lifecycle;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.sealed.Unlocking;
import dev.larchdb.engine.internal.transaction.Transactions;
import dev.larchdb.engine.internal.upkeep.BackPressure;
import dev.larchdb.engine.internal.upkeep.BackupCopy;
import dev.larchdb.engine.internal.upkeep.Checkpointer;
import dev.larchdb.engine.internal.upkeep.Chores;
import dev.larchdb.engine.internal.upkeep.Compactor;
import dev.larchdb.engine.internal.upkeep.DiskReserve;
import dev.larchdb.engine.internal.upkeep.FullDisk;
import dev.larchdb.engine.internal.upkeep.Maintenance;
import dev.larchdb.engine.internal.upkeep.Verifier;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds the parts of one running database, and leads them from recovery to closing. No part knows this class.
 *
 * <p>Locks are taken in this order: compactor, last checkpoint, follower, commit, lock table, page writer, history, cache.
 */
final class Engine {
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final int MAX_OPENINGS = 5;

    final LarchOptions options;
    final Lifecycle lifecycle = new Lifecycle();
    final Meters meters = new Meters();
    final Troubles troubles = new Troubles();
    final TreeStore store;
    final Head head;
    final Pins pins;
    final RetainedHistory history;
    final Membership membership;
    final Snapshots snapshots;
    final Transactions transactions;
    final Checkpointer checkpointer;
    final Compactor compactor;
    final @Nullable Replica replica;

    private final Chores chores = new Chores(EngineLog.LOG, lifecycle::run);
    private final LockTable locks = new LockTable(meters);
    private final LastCheckpoint lastCheckpoint;
    private final Roles roles;
    private final Recovery recovery;
    private final LogWriter log;
    private final Committer committer;
    private final BackPressure backPressure;
    private final Maintenance maintenance;
    private final Chores.Chore repair;

    /** {@code tables} are those behind the storage, if other instances use them too. */
    private Engine(
            LarchOptions options, Storage raw, Seal seal, @Nullable JdbcStorage tables, @Nullable ReplicaLink link) {
        store = TreeStore.over(raw, seal, options.budgets());
        Storage storage = store.storage();
        // Read first, so that the checkpoint is of this generation or a later one.
        long generation = tables == null ? 0 : tables.roots().latest().number();
        byte[] stored = storage.checkpoint();
        Checkpoint checkpoint = stored == null ? Checkpoint.empty() : Checkpoint.decode(stored);
        this.options = options;
        Watchdog watchdog = storage.watchdog();
        watchdog.setPatience(options.lease());
        troubles.watch(storage::trouble);
        troubles.watch(watchdog::stall);

        head = new Head(DatabaseState.of(store, checkpoint.latest()));
        pins = new Pins(head);
        lastCheckpoint = new LastCheckpoint(checkpoint, watchdog);
        history = new RetainedHistory(store, head, pins, checkpoint, options.retention(), options.isShared());
        recovery = new Recovery(store, head, history);
        CommitLock commitLock = new CommitLock();
        membership = tables == null
                ? new SoleInstance(storage, recovery, troubles)
                : new SharedInstance(
                        store,
                        head,
                        pins,
                        history,
                        commitLock,
                        lastCheckpoint,
                        troubles,
                        new SharedInstance.Terms(tables, generation, options.maxStaleness(), options.readOnly()));
        roles = new Roles(membership);
        QueryMemory queryMemory = new QueryMemory(options.queryMemory(), options.scratchDirectories(), seal.encrypts());
        snapshots = new Snapshots(pins, membership::refresh, lifecycle, queryMemory);

        boolean syncsApart = options.durability() == Durability.SYNC && !membership.followsLog();
        log = new LogWriter(store, head, history, membership, meters, syncsApart);
        LockGate gate = new LockGate(locks);
        committer = new Committer(store, pins, commitLock, log, membership, history.timeline, gate, troubles);
        transactions = new Transactions(
                store,
                snapshots,
                pins,
                new Sequences(pins, membership),
                meters,
                locks,
                gate,
                membership,
                new PacedLog());

        DiskReserve reserve = new DiskReserve(store, head, lastCheckpoint);
        checkpointer = new Checkpointer(store, head, pins, history, lastCheckpoint, membership, reserve);
        compactor = new Compactor(store, head, history, commitLock, lastCheckpoint, membership, checkpointer);
        FullDisk fullDisk = new FullDisk(storage, head, pins, history, lastCheckpoint, checkpointer, compactor);
        backPressure = new BackPressure(reserve, checkpointer, compactor, troubles);
        maintenance = new Maintenance(chores, storage, membership, reserve, checkpointer, compactor, fullDisk);
        repair = chores.onRequest("An attempt to take writes again", this::repair);
        replica = link == null ? null : new Replica(link, new Original(store, head, pins, history, lastCheckpoint));
        if (replica != null) {
            troubles.watch(replica::trouble);
        }
    }

    /** Opens an engine that has its storage to itself, and from here on owns it, even if opening fails. */
    static Engine openSole(LarchOptions options, Storage storage, boolean background) {
        return open(options, storage, null, null, background);
    }

    /** Opens the engine of a directory, and its replica if it has one. An empty directory is first restored from that. */
    static Engine openDirectory(LarchOptions options, Path directory, Supplier<Storage> files) {
        ReplicaSettings settings = options.replicaSettings();
        if (settings == null) {
            return openSole(options, files.get(), true);
        }
        ReplicaLink link = ReplicaLink.open(settings, directory, options.credentials());
        try {
            return open(options, files.get(), null, link, true);
        } catch (RuntimeException | Error e) {
            link.close();
            throw e;
        }
    }

    /** Opens one of several engines on the same tables, and starts again if its lease ends before it has replayed the log. */
    static Engine openShared(LarchOptions options, boolean background) {
        for (int attempt = 1; ; attempt++) {
            JdbcStorage tables = JdbcStorage.open(options.tables(), options.readOnly(), options.credentials());
            if (background) {
                tables.lease().keepAlive();
            }
            try {
                return open(options, tables, tables, null, background);
            } catch (StorageException e) {
                if (!tables.lease().hasFailedWork() || attempt == MAX_OPENINGS) {
                    throw e;
                }
            }
        }
    }

    private static Engine open(
            LarchOptions options,
            Storage storage,
            @Nullable JdbcStorage tables,
            @Nullable ReplicaLink link,
            boolean background) {
        try {
            Seal seal = new Unlocking(storage, options.place(), options.credentials())
                    .run(options.readOnly(), Checkpoint.empty().encode());
            Engine engine = new Engine(options, storage, seal, tables, link);
            engine.recovery.run();
            if (!options.readOnly()) {
                engine.compactor.start();
            }
            if (engine.replica != null) {
                engine.replica.start();
            }
            if (background) {
                engine.startChores();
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

    History history() {
        return new EngineHistory(store, snapshots, head, history, membership, transactions, roles, options);
    }

    void purgeHistory() {
        checkpointer.checkpoint(true);
        if (replica != null) {
            replica.afterPurge();
        }
    }

    BackupCopy backup() {
        return new BackupCopy(store, snapshots, history, lastCheckpoint);
    }

    List<String> verify() {
        return new Verifier(store, snapshots, history, lastCheckpoint).verify();
    }

    void close() {
        lifecycle.beginClosing();
        locks.close();
        chores.stop();
        boolean interrupted = lifecycle.awaitWork();
        try (Storage storage = store.storage()) {
            head.close();
            if (replica != null) {
                replica.close();
            }
            pins.open().forEach(Pin::close);
            if (options.path().isPresent() && !options.readOnly() && storage.trouble() == null) {
                checkpointer.checkpoint(false);
            }
        } catch (DiskFullException e) {
            EngineLog.LOG.log(
                    Level.WARNING, "There was no room for a last checkpoint; the next opening replays the log.", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void startChores() {
        chores.start();
        chores.every("A look at what is due", TICK, this::tick);
        if (options.durability() == Durability.ASYNC && !options.readOnly()) {
            chores.every("A flush of the log", options.flushInterval(), log.flusher());
        }
        membership.start(chores);
    }

    private void tick() {
        pins.warnOfOlderThan(options.longSnapshotWarning());
        RuntimeException trouble = troubles.first();
        if (options.readOnly() || lifecycle.isClosing() || trouble instanceof FailedSyncException) {
            return;
        }
        if ((trouble != null && !(trouble instanceof DiskFullException)) || committer.mayBeBehind()) {
            repair.request();
        }
        maintenance.tick();
    }

    /** Does what a commit would have to, as a database that is down may be sent none. */
    private void repair() {
        store.storage().mend();
        committer.catchUpIfBehind();
        backPressure.tryAgain();
    }

    /** Commits between the pacing before and the upkeep after, as work that closing waits for. */
    private final class PacedLog implements Transactions.Log {

        @Override
        public long commit(Proposal proposal) {
            return lifecycle.call(() -> {
                if (replica != null) {
                    replica.requireOwner();
                }
                backPressure.keepPace(proposal.grows());
                long number = committer.commit(proposal);
                try {
                    if (proposal.barredBy() == null) {
                        maintenance.afterCommit(proposal.growth());
                    }
                } catch (VirtualMachineError e) {
                    // The commit is stored, and its caller must not think otherwise.
                }
                return number;
            });
        }

        @Override
        public void awaitDurable(long commit) {
            if (head.get().number() < commit) {
                lifecycle.run(() -> committer.awaitDurable(commit));
            }
        }
    }
}
