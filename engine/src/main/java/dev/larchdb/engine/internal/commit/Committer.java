package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.history.Timeline;
import dev.larchdb.engine.internal.state.CommitLock;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.TreeStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Puts commits in their one order.
 *
 * <p>Whichever committing thread finds the lock free leads: it checks and applies all that are waiting, appends them
 * with one sync, and only then shows them to readers. Those that arrive meanwhile form the next group.
 *
 * <p>If others wait for the locks of a commit, it hands those on as soon as it is in the log, and waits for its sync
 * afterwards. So writers that take turns still share syncs.
 *
 * <p>Waiting, gathering a group and settling it allocate nothing, so nobody is left waiting when the heap runs out.
 */
public final class Committer {
    /** A waiter looks for itself this often, in case the stack of the thread that was to wake it ran out. */
    private static final long LOOK_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final TreeStore store;
    private final Pins pins;
    private final CommitLock lock;
    private final LogWriter log;
    private final Peers peers;
    private final CommitBuilder builder;
    private final LockGate gate;
    private final Alarm unlinked;
    private final Watchdog watchdog;
    private final Linger linger;

    /** The latest to arrive, from which the others are linked. */
    private final AtomicReference<@Nullable Proposal> waiting = new AtomicReference<>();

    // The two ends of the leader's group, in the order of arrival.
    private @Nullable Proposal first;
    private @Nullable Proposal last;

    /** Whether the leader has let go of the lock without having settled its group. Nobody else may lead then. */
    private volatile boolean leaderAway;

    /** Whether a group has failed since the head was last known to be at the end of the log. */
    private volatile boolean mayBeBehind;

    /** Whether a waiter has given up since the last group was gathered. No more are linked while the stall lasts. */
    private volatile boolean givenUp;

    public Committer(
            TreeStore store,
            Pins pins,
            CommitLock lock,
            LogWriter log,
            Peers peers,
            Timeline timeline,
            LockGate gate,
            Troubles troubles) {
        this.store = store;
        this.pins = pins;
        this.lock = lock;
        this.log = log;
        this.peers = peers;
        this.builder = new CommitBuilder(store, timeline);
        watchdog = store.storage().watchdog();
        this.linger = new Linger(peers);
        this.gate = gate;
        unlinked = troubles.alarm("Commits fail, as a class could not be loaded. Restart the application.");
        lock.whenFree(this::wakeAWaiter);
    }

    /** Stores a proposal, and returns its number, unless it is {@linkplain Proposal#barredBy() turned away}. */
    public long commit(Proposal proposal) {
        if (proposal.edits instanceof Proposal.Staged staged) {
            writeAhead(staged, proposal.grows());
        }
        await(proposal);
        if (proposal.failure instanceof RuntimeException e) {
            throw e;
        } else if (proposal.failure instanceof Error e) {
            if (e instanceof LinkageError) {
                unlinked.raise(e);
            }
            throw e;
        }
        unlinked.clear();
        if (proposal.barredBy == null) {
            gate.handOn(proposal);
            awaitDurable(proposal.number);
        }
        return proposal.number;
    }

    /** Returns once a commit that is in the log is durable, and readers see it. */
    public void awaitDurable(long commit) {
        try {
            log.awaitDurable(commit);
        } catch (RuntimeException | Error e) {
            mayBeBehind = true;
            throw e;
        }
    }

    public boolean mayBeBehind() {
        return mayBeBehind;
    }

    /** Shows the commits that a failed group has left in the log, as the next commit would. */
    public void catchUpIfBehind() {
        if (mayBeBehind) {
            lock.exclusively(() -> {
                peers.catchUp();
                mayBeBehind = false;
                return Boolean.TRUE;
            });
        }
    }

    /** Writes most of the pages that a commit by reference needs, so that others need not wait for that. */
    private void writeAhead(Proposal.Staged staged, boolean grows) {
        if (grows) {
            store.storage().requireRoom();
        }
        try (Pin head = pins.pinHead()) {
            store.pages().write(staged.tree());
            store.pages().write(head.state.tree());
            store.storage().syncPages();
        } catch (DiskFullException e) {
            if (grows) {
                throw e;
            }
        }
    }

    private void await(Proposal proposal) {
        proposal.failure = givenUp ? watchdog.stall() : null;
        if (proposal.failure != null) {
            return;
        }
        do {
            proposal.next = waiting.get();
        } while (!waiting.compareAndSet(proposal.next, proposal));
        boolean interrupted = false;
        long arrived = 0;
        while (!proposal.settled) {
            long delay = proposal.taken.get() ? 0 : linger.nanosLeft(waiting.get());
            if (delay > 0) {
                LockSupport.parkNanos(this, delay);
                interrupted |= Thread.interrupted();
            } else if (!leaderAway && lock.tryLock()) {
                try {
                    if (!proposal.settled && !leaderAway) {
                        lead();
                    }
                } finally {
                    lock.unlock();
                }
            } else {
                arrived = arrived == 0 ? System.nanoTime() : arrived;
                LockSupport.parkNanos(this, LOOK_NANOS);
                interrupted |= Thread.interrupted();
                if (!proposal.taken.get() && System.nanoTime() - arrived >= LOOK_NANOS) {
                    giveUpIfStalled(proposal);
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** One that is in a group already may be part of the write that hangs, and so must wait for its end. */
    private void giveUpIfStalled(Proposal proposal) {
        StorageException stall;
        try {
            stall = watchdog.stall();
        } catch (OutOfMemoryError e) {
            // It is linked, so it must not leave before it is taken.
            return;
        }
        if (stall != null && proposal.taken.compareAndSet(false, true)) {
            givenUp = true;
            proposal.failure = stall;
            proposal.settled = true;
        }
    }

    private void wakeAWaiter() {
        Proposal next = waiting.get();
        if (next != null && !leaderAway) {
            LockSupport.unpark(next.thread);
        }
    }

    private void lead() {
        try {
            gather();
            try {
                commitGroup();
            } catch (DiskFullException e) {
                // The reserve is free now, for those in the group that shrink the database.
                commitGroup();
            }
        } catch (RuntimeException | Error e) {
            for (Proposal proposal = first; proposal != null; proposal = proposal.next) {
                proposal.failure = e;
            }
            mayBeBehind |= !(e instanceof DiskFullException) && !peers.followsLog();
        }
        gate.reset();
        linger.settled(first, waiting.get());
        Proposal group = first;
        first = null;
        last = null;
        for (Proposal proposal = group; proposal != null; proposal = proposal.next) {
            proposal.settled = true;
        }
        for (Proposal proposal = group; proposal != null; proposal = proposal.next) {
            if (proposal.thread != Thread.currentThread()) {
                LockSupport.unpark(proposal.thread);
            }
        }
    }

    /** Adds all who wait to the group. */
    private void gather() {
        Proposal latest;
        do {
            latest = waiting.get();
        } while (!waiting.compareAndSet(latest, null));
        if (givenUp) {
            givenUp = false;
        }
        Proposal earliest = null;
        Proposal proposal = latest;
        latest = null;
        while (proposal != null) {
            Proposal earlier = proposal.next;
            if (proposal.taken.compareAndSet(false, true)) {
                proposal.next = earliest;
                earliest = proposal;
                latest = latest == null ? proposal : latest;
            }
            proposal = earlier;
        }
        if (last == null) {
            first = earliest;
        } else {
            last.next = earliest;
        }
        last = latest == null ? last : latest;
    }

    private void commitGroup() {
        if (peers.expectsToLose() || !tryToCommit()) {
            try {
                boolean firstLoss = true;
                do {
                    prepareRetry(firstLoss);
                    firstLoss = false;
                    gather();
                } while (!tryToCommit());
            } finally {
                peers.withdraw();
            }
        }
    }

    /** While the leader waits for other instances it lets go of the lock, so that readers can take in their commits. */
    private void prepareRetry(boolean firstLoss) {
        if (!peers.followsLog()) {
            peers.catchUp();
            return;
        }
        leaderAway = true;
        try {
            lock.unlock();
            peers.awaitChance(firstLoss);
        } finally {
            lock.regain();
            leaderAway = false;
        }
    }

    /** Settles the group on the head as it is, unless the log has gone past that. */
    private boolean tryToCommit() {
        DatabaseState head = log.last();
        List<CommitBuilder.Outcome> outcomes = new ArrayList<>(4);
        boolean sync = false;
        boolean awaited = false;
        for (Proposal proposal = first; proposal != null; proposal = proposal.next) {
            CommitBuilder.Outcome outcome = apply(proposal, head, outcomes.isEmpty());
            if (outcome != null) {
                outcomes.add(outcome);
                head = outcome.state();
                sync |= proposal.sync;
                awaited = awaited || gate.holdsUpOthers(proposal);
            }
        }
        return outcomes.isEmpty() || log.write(outcomes, sync, awaited);
    }

    /** Returns what a proposal makes of the head, or null if it changes nothing or fails, which harms no other. */
    private CommitBuilder.@Nullable Outcome apply(Proposal proposal, DatabaseState head, boolean logged) {
        try {
            proposal.failure = null;
            proposal.barredBy = gate.admit(proposal);
            if (proposal.barredBy != null) {
                return null;
            }
            if (proposal.grows()) {
                store.storage().requireRoom();
            }
            CommitBuilder.Outcome outcome = builder.build(proposal, head, logged);
            proposal.number = outcome == null
                    ? proposal.basis.base().number()
                    : outcome.state().number();
            return outcome;
        } catch (RuntimeException | Error e) {
            proposal.failure = e;
            return null;
        }
    }
}
