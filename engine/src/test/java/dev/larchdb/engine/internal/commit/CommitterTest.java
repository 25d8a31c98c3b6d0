package dev.larchdb.engine.internal.commit;

import static dev.larchdb.engine.internal.state.BareStore.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.lock.LockTable;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.state.BareStore;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.internal.tree.TreeEditor;
import org.junit.jupiter.api.Test;

/** The committer alone, with no transactions, checkpoints or threads around it. */
class CommitterTest {
    private final BareStore bare = new BareStore(new MemoryStorage());
    private final Committer committer = new Committer(
            bare.store,
            bare.pins,
            bare.commitLock,
            new LogWriter(bare.store, bare.head, bare.history, bare.sole, new Meters(), true),
            bare.sole,
            bare.history.timeline,
            new LockGate(new LockTable(new Meters())),
            bare.troubles);

    @Test
    void proposalsOnOneBaseAreLoggedInTheirOrder() {
        Proposal first = proposal(1, 1);
        Proposal second = proposal(2, 2);
        assertThat(committer.commit(first)).isEqualTo(1);
        assertThat(committer.commit(second)).isEqualTo(2);
        assertThat(bare.scan()).isEqualTo(2);
        assertThat(new BareStore(bare.storage).scan()).isEqualTo(2);
    }

    @Test
    void aProposalWhoseReadHasChangedLeavesNothing() {
        Proposal late = proposal(1, 2);
        committer.commit(proposal(1, 1));
        assertThatThrownBy(() -> committer.commit(late)).isInstanceOf(Collision.class);
        assertThat(bare.storage.lastCommit()).isEqualTo(1);
        assertThat(bare.scan()).isEqualTo(1);
    }

    private Proposal proposal(long read, long added) {
        Pin pin = bare.pins.pinHead();
        ReadSet reads = new ReadSet(16);
        reads.addKey(key(read), key(read).length);
        TreeEditor tree = pin.state.tree().edit();
        tree.insert(key(added), key(added).length);
        ChangeList edits = new ChangeList();
        edits.add(true, key(added), key(added).length);
        return new Proposal(
                new Basis(pin, pin.state, reads, false, pin.state.schema()),
                new Proposal.Listed(edits, edits, tree, false),
                new Sequences.Uses(),
                new Proposal.Terms(Label.NONE, true, Proposal.Growth.GROWS),
                new LockOwner(),
                true,
                null);
    }
}
