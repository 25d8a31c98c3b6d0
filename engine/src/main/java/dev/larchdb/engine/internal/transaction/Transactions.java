package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.commit.LockGate;
import dev.larchdb.engine.internal.commit.Peers;
import dev.larchdb.engine.internal.commit.Proposal;
import dev.larchdb.engine.internal.commit.Sequences;
import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.lock.LockTable;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.Tree;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Begins and commits transactions, and holds what they share. */
public final class Transactions {
    final TreeStore store;
    final Snapshots snapshots;
    final Sequences sequences;
    final TransactionMemory memory;
    private final Pins pins;
    private final Meters meters;
    private final LockTable locks;
    private final LockGate gate;
    private final Priority priority;
    private final Log log;

    /** Where commits go. */
    public interface Log {
        /** Stores a proposal and returns its number, unless it is {@linkplain Proposal#barredBy() turned away}. */
        long commit(Proposal proposal);

        /** Returns once readers see a commit that is in the log. */
        void awaitDurable(long commit);
    }

    public Transactions(
            TreeStore store,
            Snapshots snapshots,
            Pins pins,
            Sequences sequences,
            Meters meters,
            LockTable locks,
            LockGate gate,
            Peers peers,
            Log log) {
        this.store = store;
        this.snapshots = snapshots;
        this.pins = pins;
        this.sequences = sequences;
        this.meters = meters;
        this.locks = locks;
        this.gate = gate;
        this.log = log;
        this.priority = new Priority(locks, peers);
        this.memory = new TransactionMemory(store.budgets().transactions());
    }

    public Attempts attempts() {
        return new Attempts(locks, priority);
    }

    /** Begins a transaction of its own, or one of some attempts, whose locks then outlast it unless it commits. */
    public TransactionKeys begin(Mode mode, @Nullable Attempts attempts) {
        LockOwner owner = attempts == null ? new LockOwner() : attempts.owner;
        Locker locker = new Locker(locks, gate, pins, owner, mode.lockTimeoutNanos());
        Pin pin = null;
        try {
            if (mode.queued()) {
                locker.takeTurn();
            }
            pin = snapshots.pinLatest();
            if (mode.queued()) {
                pins.moveToLogged(pin);
            }
            return new TransactionKeys(
                    this, new Draft(store, pin, mode.serializable()), locker, mode, attempts != null);
        } catch (Locker.Refused e) {
            throw WaitsAndConflicts.refusal(null, e.name, e.why, mode.lockTimeoutNanos());
        } catch (RuntimeException | Error e) {
            if (pin != null) {
                pin.close();
            }
            locks.releaseAll(owner);
            throw e;
        }
    }

    /** Stores a draft, and returns the number of its commit, or of its base if it changes nothing. */
    long commit(Draft draft, Locker locker, Sequences.Uses ids, Proposal.Terms terms) {
        long start = System.nanoTime();
        Proposal proposal = null;
        long number;
        do {
            if (proposal != null) {
                locker.awaitHolderOf(Objects.requireNonNull(proposal.barredBy()));
            }
            Proposal.Edits edits = editsOf(draft, ids);
            if (edits == null) {
                locks.releaseAll(locker.owner);
                log.awaitDurable(draft.base().number());
                return draft.base().number();
            }
            priority.giveWay(locker.owner);
            proposal = new Proposal(draft.basis(), edits, ids, terms, locker.owner, locker.waitsForAll(), proposal);
            number = log.commit(proposal);
        } while (proposal.barredBy() != null);
        try {
            meters.commits.increment();
            meters.commitNanos.add(System.nanoTime() - start);
        } catch (VirtualMachineError e) {
            // The commit is stored, and its caller must not think otherwise.
        }
        return number;
    }

    void release(Locker locker) {
        locks.releaseAll(locker.owner);
    }

    /** Waits until what a transaction has read is durable. That it may never be is no failure of a rollback. */
    void awaitReads(Draft draft) {
        awaitQuietly(draft.base().number());
    }

    /** Counts a conflict, and waits until the commit that caused it can be seen, as the next attempt would lose again. */
    void noteConflict() {
        meters.conflicts.increment();
        awaitQuietly(pins.loggedNumber());
    }

    private void awaitQuietly(long commit) {
        try {
            log.awaitDurable(commit);
        } catch (StorageException | IllegalStateException e) {
            // The commit's own thread reports this.
        }
    }

    /** Returns what there is to commit, if anything. A large transaction is first moved to the head. */
    private Proposal.@Nullable Edits editsOf(Draft draft, Sequences.Uses ids) {
        if (!draft.undo.isComplete()) {
            draft.endStage();
            approachHead(draft);
            Tree tree = draft.work.tree.freeze();
            draft.keep(tree);
            return new Proposal.Staged(tree);
        }
        ChangeList net = draft.undo.edits().net();
        if (net.bytes() == 0 && ids.isEmpty()) {
            return null;
        }
        boolean large = net.bytes() > 0 && draft.isLarge();
        if (large) {
            if (net.bytes() < draft.undo.edits().bytes()) {
                draft.guardCancelledEdits();
            }
            approachHead(draft);
        }
        return new Proposal.Listed(draft.undo.edits(), net, draft.work.tree, large);
    }

    /** Moves a draft to the head while others go on committing: once, and once more for what they did meanwhile. */
    private void approachHead(Draft draft) {
        for (int round = 0; round < 2; round++) {
            try (Pin head = pins.pinLogged()) {
                draft.moveTo(head.state);
            }
        }
    }
}
