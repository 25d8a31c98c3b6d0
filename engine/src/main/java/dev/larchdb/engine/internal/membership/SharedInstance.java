package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.state.CommitLock;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.jdbc.Lease;
import dev.larchdb.engine.internal.storage.jdbc.RootTables.Root;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.internal.tree.Graft;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.internal.upkeep.Chores;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * An engine that is one of several on the same tables.
 *
 * <p>Each replays the others' commits on its own head. Whenever any has published a checkpoint, all rebuild their heads
 * on it, so that pages are written once and a lease can name all that its instance needs with two numbers. An instance
 * whose lease has ended revokes its snapshots, takes a new lease and rebuilds in the same way. If the server has lost
 * writes, it keeps nothing that it had cached, since commit numbers and page ids may then be given again.
 */
public final class SharedInstance implements Membership {
    private static final Duration MIN_POLL = Duration.ofMillis(2);
    private static final Duration MAX_POLL = Duration.ofMillis(200);
    private static final Duration LOOK_AROUND = Duration.ofMillis(500);

    private final TreeStore store;
    private final Head head;
    private final Pins pins;
    private final RetainedHistory history;
    private final CommitLock commitLock;
    private final LastCheckpoint lastCheckpoint;
    private final JdbcStorage storage;
    private final Lease lease;
    private final Follower follower;
    private final Backoff backoff;
    private final Generations generations;
    private final SharedCleanup cleanup;
    private final long stalenessNanos;
    private final boolean readOnly;
    private final Alarm rejoining;

    /** How many losses the head has been rebuilt after, and how many the last sweep knew of. */
    private volatile int losses;

    private int lossesAtSweep;
    private volatile Generations.Claim claimed = new Generations.Claim(0, 0);
    private volatile long prunedTo;

    /**
     * Where and how an instance joins.
     *
     * @param generation that on which the head was built, or an earlier one
     */
    public record Terms(JdbcStorage storage, long generation, Duration maxStaleness, boolean readOnly) {}

    public SharedInstance(
            TreeStore store,
            Head head,
            Pins pins,
            RetainedHistory history,
            CommitLock commitLock,
            LastCheckpoint lastCheckpoint,
            Troubles troubles,
            Terms terms) {
        this.store = store;
        this.head = head;
        this.pins = pins;
        this.history = history;
        this.commitLock = commitLock;
        this.lastCheckpoint = lastCheckpoint;
        storage = terms.storage();
        readOnly = terms.readOnly();
        lease = storage.lease();
        rejoining = troubles.alarm("Transactions are refused until this instance has joined again.");
        follower = new Follower(store, head, history, commitLock, troubles, storage.log());
        backoff = new Backoff(follower, storage.log());
        generations = new Generations(pins, new Generations.Claim(terms.generation(), 0));
        cleanup = new SharedCleanup(storage, store.seal(), store.cache());
        stalenessNanos = TimeUnit.NANOSECONDS.convert(terms.maxStaleness());
    }

    @Override
    public void start(Chores chores) {
        long poll = stalenessNanos == 0
                ? MAX_POLL.toNanos()
                : Math.max(MIN_POLL.toNanos(), Math.min(MAX_POLL.toNanos(), stalenessNanos / 2));

        chores.repeat("Following the log", Duration.ofNanos(poll), () -> refresh(poll / 2));
        chores.repeat("Adopting a checkpoint", LOOK_AROUND, this::lookAround);
    }

    @Override
    public void refresh() {
        refresh(stalenessNanos);
    }

    private void refresh(long staleness) {
        if (hasLapsed()) {
            adoptExclusively();
        }
        try {
            follower.refresh(staleness);
        } catch (StorageException e) {
            if (!hasLapsed()) {
                throw e;
            }
            adoptExclusively();
        }
    }

    @Override
    public int losses() {
        return lease.losses();
    }

    @Override
    public void catchUp() {
        follower.catchUp();
    }

    @Override
    public long lingerNanos() {
        return storage.log().usualAppendNanos();
    }

    @Override
    public void expectTransactions(int count) {
        follower.expect(count, lingerNanos() / 2);
    }

    @Override
    public boolean expectsToLose() {
        return backoff.expectsToLose();
    }

    @Override
    public void awaitChance(boolean firstLoss) {
        backoff.awaitChance(firstLoss);
    }

    @Override
    public boolean followsLog() {
        return true;
    }

    @Override
    public Ids idsOf(byte[] sequence) {
        return new IdBlocks(storage, store.seal().blind(sequence));
    }

    @Override
    public boolean sharesIds() {
        return true;
    }

    @Override
    public void holdOffOthers() {
        storage.log().turn().await();
        refresh(0);
    }

    @Override
    public void withdraw() {
        storage.log().turn().withdraw();
    }

    @Override
    public void hold(LogRecord commit) {
        storage.roots().hold(instance(), SealedStorage.seal(store.seal(), commit));
    }

    @Override
    public void adopt() {
        renew();
        if (!hasLapsed()) {
            try {
                Root latest = storage.roots().latest();
                if (latest.number() != generations.current()) {
                    rebuildOn(latest);
                }
                follower.refresh(0);
                return;
            } catch (StorageException e) {
                if (!hasLapsed()) {
                    throw e;
                }
            }
        }
        rejoin();
    }

    private void rejoin() {
        if (!rejoining.isRaised()) {
            rejoining.raise(lease.lapse());
            if (lease.loss() == null) {
                EngineLog.LOG.log(
                        Level.WARNING,
                        "This instance's lease has ended. It revokes its open snapshots and joins again.");
            }
        }
        try {
            lease.release();
            revokeIfLost();
            storage.rejoin();
            Root latest = storage.roots().latest();
            rebuildOn(latest);
        } catch (RuntimeException | Error e) {
            rejoining.raise(e);
            throw e;
        }
        rejoining.clear();
        follower.caughtUp();
    }

    /** What is open may show lost commits, so it ends now and not only when the instance has joined again. */
    private void revokeIfLost() {
        String loss = lease.loss();
        if (loss != null) {
            StorageException reason = lease.lapse();
            rejoining.raise(reason);
            revokeAll(reason);
            EngineLog.LOG.log(
                    Level.ERROR,
                    loss
                            + " Acknowledged commits may be gone. This instance drops all that it has cached, ends its open"
                            + " transactions and snapshots, and goes on from what the server has.");
        }
    }

    private void revokeAll(StorageException reason) {
        pins.open().forEach(pin -> pin.revoke(() -> new StorageException(String.valueOf(reason.getMessage()))));
    }

    @Override
    public boolean publish(Checkpoint checkpoint) {
        storage.syncPages();
        long generation = generations.current();
        if (!storage.roots().publish(instance(), generation, store.seal().sealCheckpoint(checkpoint.encode()))) {
            adopt();
            return false;
        }
        rebuildOn(generation + 1, checkpoint);
        return true;
    }

    @Override
    public void prune(long before) {
        renew();
        cleanup.prune();
    }

    @Override
    public long sweep(PageMarker marker, long below, boolean thorough) {
        renew();
        // Marks from before a loss may bear the ids of other pages, and would hide what lies below those.
        long instance = instance();
        int known = lossesAtSweep;
        lossesAtSweep = losses;
        return cleanup.sweep(known == lease.losses() ? marker : new PageMarker(), instance);
    }

    @Override
    public boolean takeTurn(Lease.Task task) {
        return lease.takeTurn(task);
    }

    @Override
    public boolean takeRole(String name) {
        return !hasLapsed() && lease.takeRole(name);
    }

    @Override
    public void leaveRole(String name) {
        lease.leaveRole(name);
    }

    private boolean hasLapsed() {
        return lease.isLost() || lease.number() != instance();
    }

    private long instance() {
        return storage.log().headLease();
    }

    private void adoptExclusively() {
        long arrived = System.nanoTime();
        lastCheckpoint.exclusively(() -> {
            storage.requireNoOutageSince(arrived);
            adopt();
            return instance();
        });
    }

    private void renew() {
        Generations.Claim claim = generations.oldestInUse();
        lease.renew(claim.generation(), claim.firstPage());
        claimed = claim;
    }

    private void lookAround() {
        JdbcStorage.Status status = storage.status();
        if (hasLapsed() || status.latest() != generations.current()) {
            adoptExclusively();
        }
        storage.probe();
        if (!generations.oldestInUse().equals(claimed)) {
            renew();
        }
        if (status.oldestInUse() > prunedTo && !readOnly && takeTurn(Lease.Task.PRUNE)) {
            cleanup.prune();
            prunedTo = status.oldestInUse();
        }
    }

    private void rebuildOn(Root latest) {
        byte[] body = store.seal().adopt(latest.body());
        rebuildOn(latest.number(), body == null ? Checkpoint.empty() : Checkpoint.decode(body));
    }

    /** Replaces the head by a checkpoint and the log after it. Commits wait only for the last few of those. */
    private void rebuildOn(long generation, Checkpoint checkpoint) {
        Generations.Claim claim = new Generations.Claim(generation, storage.newPageId());
        store.cache().beginCheckpoint();
        boolean afterLoss = losses != lease.losses();
        Tree tree = afterLoss
                ? Tree.open(store.cache(), checkpoint.latest().tree())
                : Graft.open(checkpoint.latest().tree(), head.get().tree());
        SharedReplay replay = new SharedReplay(
                store, new DatabaseState(checkpoint.latest().stamp(), tree, new SchemaSlot(), generation));
        replay.takeAll(storage.log());
        commitLock.exclusively(() -> {
            DatabaseState old = head.get();
            if (replay.number() < old.number()) {
                replay.takeAll(storage.log());
            }
            boolean rejoined = lease.number() != instance();
            DatabaseState next = replay.state();
            if (!rejoined && !TreeDiff.differ(old.tree(), next.tree(), SchemaSlot.FROM, SchemaSlot.TO)) {
                next = next.then(next.stamp(), next.tree(), old.schema());
            }
            history.restart(checkpoint, () -> replay.noteAnchors(history));
            head.publish(next);
            history.forgetRecent();
            store.cache().endCheckpoint(store.cache().unwrittenBytes());
            store.cache().addUnwritten(replay.newlyUnwritten());
            if (rejoined) {
                revokeAll(lease.lapse());
                losses = lease.losses();
                prunedTo = 0;
                storage.log().resume();
            }
            generations.enter(claim);
            return next;
        });
        lastCheckpoint.set(checkpoint);
        lastCheckpoint.renew();
    }
}
