package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.history.Timeline;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a head and a proposal into the next state and its record. The commit lock must be held. */
@SuppressWarnings("ReferenceEquality") // Only the very same state is known to need no check.
final class CommitBuilder {
    private final TreeStore store;
    private final Timeline timeline;

    /** The next state, its record, and how much it adds to the unwritten pages. */
    record Outcome(DatabaseState state, CommitRecord record, long unwritten) {}

    CommitBuilder(TreeStore store, Timeline timeline) {
        this.store = store;
        this.timeline = timeline;
    }

    /**
     * Returns the commit after the head, or null if nothing would change.
     *
     * @param logged whether the head is in the log, which the earlier commits of a group are not
     */
    @Nullable
    Outcome build(Proposal proposal, DatabaseState head, boolean logged) {
        proposal.basis.pin().requireOpen();
        // Setting the time back takes room for pages, and reads the log.
        boolean maySetTimeBack = logged && proposal.grows();
        if (proposal.edits instanceof Proposal.Listed listed) {
            return listed(proposal, listed, head, maySetTimeBack);
        }
        TreeEditor tree = ((Proposal.Staged) proposal.edits).tree().edit();
        if (head != proposal.basis.base()) {
            tree = rebase(proposal, head).staged(tree);
        }
        proposal.ids.raise(tree);
        boolean setBack = maySetTimeBack && timeline.isToBeSetBack(head.stamp());
        return byReference(proposal, head, setBack ? head.stamp().at(0) : head.stamp(), tree.freeze());
    }

    private @Nullable Outcome listed(
            Proposal proposal, Proposal.Listed listed, DatabaseState head, boolean maySetTimeBack) {
        TreeEditor tree = treeOn(head, proposal, listed);
        ChangeList raised = proposal.ids.raise(tree);
        if (listed.net().bytes() + raised.bytes() == 0) {
            return null;
        }
        Stamp previous = head.stamp();
        CommitRecord record = CommitRecord.of(previous, proposal.label, List.of(listed.net(), raised));
        if (record.stamp().micros() == previous.micros() + 1 && maySetTimeBack && timeline.isToBeSetBack(previous)) {
            return byReference(proposal, head, previous.at(0), tree.freeze());
        }
        return new Outcome(
                head.then(record.stamp(), tree.freeze(), proposal.basis.schemaOn(head)), record, tree.newlyUnwritten());
    }

    /** A large transaction's own tree is left as it is, so that trying its group again costs little too. */
    private TreeEditor treeOn(DatabaseState head, Proposal proposal, Proposal.Listed listed) {
        boolean intact = listed.large() || !proposal.treeUsed;
        proposal.treeUsed = true;
        if (head == proposal.basis.base() && intact) {
            return listed.large() ? listed.tree().fork() : listed.tree();
        }
        if (listed.net().bytes() == 0) {
            return head.tree().edit();
        }
        return rebase(proposal, head).listed(listed.all(), listed.large() ? listed.tree() : null);
    }

    private Rebase rebase(Proposal proposal, DatabaseState head) {
        // No compaction takes its roots while the lock is held.
        return new Rebase(store, proposal.basis, head, unused -> {});
    }

    private Outcome byReference(Proposal proposal, DatabaseState head, Stamp previous, Tree after) {
        CommitRecord.Trees trees = new CommitRecord.Trees(
                store.pages().write(head.tree()), store.pages().write(after));
        store.storage().syncPages();
        CommitRecord record = CommitRecord.of(previous, proposal.label, trees);
        return new Outcome(head.then(record.stamp(), after, proposal.basis.schemaOn(head)), record, 0);
    }
}
