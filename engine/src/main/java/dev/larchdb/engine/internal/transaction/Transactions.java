package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.commit.Proposal;
import dev.larchdb.engine.internal.commit.Sequences;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.Tree;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Begins transactions, and holds what they share. */
public final class Transactions {
    final TreeStore store;
    final Snapshots snapshots;
    final Sequences sequences;
    final TransactionMemory memory;
    private final Pins pins;
    private final Meters meters;
    private final ToLongFunction<Proposal> committer;

    /** {@code committer} stores a proposal and returns its number. */
    public Transactions(
            TreeStore store,
            Snapshots snapshots,
            Pins pins,
            Sequences sequences,
            Meters meters,
            ToLongFunction<Proposal> committer) {
        this.store = store;
        this.snapshots = snapshots;
        this.pins = pins;
        this.sequences = sequences;
        this.meters = meters;
        this.committer = committer;
        this.memory = new TransactionMemory(store.budgets().transactions());
    }

    public TransactionKeys begin(boolean serializable, boolean bulk, boolean readOnly) {
        Pin pin = snapshots.pinLatest();
        try {
            return new TransactionKeys(this, new Draft(store, pin), serializable, bulk, readOnly);
        } catch (Error e) {
            pin.close();
            throw e;
        }
    }

    /** Stores a draft, and returns the number of its commit, or of its base if it changes nothing. */
    long commit(Draft draft, Sequences.Uses ids, Label label, boolean sync, Proposal.Growth growth) {
        long start = System.nanoTime();
        long number;
        try {
            Proposal.Edits edits = editsOf(draft, ids);
            if (edits == null) {
                return draft.base().number();
            }
            number = committer.applyAsLong(new Proposal(draft.basis(), edits, ids, label, sync, growth));
        } catch (ConflictException e) {
            meters.conflicts.increment();
            throw e;
        }
        try {
            meters.commits.increment();
            meters.commitNanos.add(System.nanoTime() - start);
        } catch (VirtualMachineError e) {
            // The commit is stored, and its caller must not think otherwise.
        }
        return number;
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
            try (Pin head = pins.pinHead()) {
                draft.moveTo(head.state);
            }
        }
    }
}
