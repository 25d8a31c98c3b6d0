package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.lock.LockName;
import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Subjects;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A transaction that asks to be committed, and what came of it. */
public final class Proposal {
    /** The edits, in bytes, up to which the entities that they change are listed. */
    private static final int MAX_LISTED = 64 << 10;

    final Thread thread = Thread.currentThread();
    final Basis basis;
    final Edits edits;
    final Sequences.Uses ids;
    final Label label;
    final boolean sync;
    final LockOwner owner;

    /** Whether it waits for every lock, or only for those whose holders have asked for them. */
    final boolean waitsForAll;

    private final Growth growth;
    private volatile @Nullable Set<LockName> entities;

    /** Links those who wait, and then those of one group. */
    @Nullable
    Proposal next;

    /** Whether the transaction's own tree has been made into a head, or given up. A group may be tried again. */
    boolean treeUsed;

    long number;

    @Nullable
    LockName barredBy;

    @Nullable
    Throwable failure;

    volatile boolean settled;

    /** Set by the leader who takes it into a group, or by its own thread on giving up, whichever comes first. */
    final AtomicBoolean taken = new AtomicBoolean();

    /** What a transaction does to the size of the data, which decides its rights on a full disk. */
    public enum Growth {
        GROWS,

        /** It replaces keys by shorter ones. */
        SHRINKS,

        /** It leaves fewer bytes and fewer keys. */
        DELETES
    }

    /** What a transaction has done. */
    public sealed interface Edits {}

    /** Edits that go into the log: all of them, their net effect, and the tree that they made of the base. */
    public record Listed(ChangeList all, ChangeList net, TreeEditor tree, boolean large) implements Edits {}

    /** Edits too many to list: just the tree that they made of the base. */
    public record Staged(Tree tree) implements Edits {}

    /** What is asked of a commit besides its edits. */
    public record Terms(Label label, boolean sync, Growth growth) {}

    /** {@code barred} is the transaction's earlier proposal, if a lock has turned one away. */
    public Proposal(
            Basis basis,
            Edits edits,
            Sequences.Uses ids,
            Terms terms,
            LockOwner owner,
            boolean waitsForAll,
            @Nullable Proposal barred) {
        this.basis = basis;
        this.edits = edits;
        this.ids = ids;
        this.label = terms.label;
        this.sync = terms.sync;
        this.growth = terms.growth;
        this.owner = owner;
        this.waitsForAll = waitsForAll;
        this.treeUsed = barred != null && barred.treeUsed;
    }

    /** Returns the lock that has turned this proposal away, if one has. */
    public @Nullable LockName barredBy() {
        return barredBy;
    }

    public Growth growth() {
        return growth;
    }

    public boolean grows() {
        return growth == Growth.GROWS;
    }

    boolean changesNothing() {
        return edits instanceof Listed listed && listed.net.bytes() == 0;
    }

    /** Returns the names of the locks on the entities that it changes, or null if they are too many. Any thread may ask. */
    @Nullable
    Set<LockName> entities() {
        if (entities == null && edits instanceof Listed listed && listed.net.bytes() <= MAX_LISTED) {
            Set<LockName> names = new HashSet<>();
            for (ChangeList.Reader edit = listed.net.reader(0); edit.next(); ) {
                byte[] entity = Subjects.entityOf(edit.key(), edit.length());
                if (entity != null) {
                    names.add(new LockName(entity));
                }
            }
            entities = names;
        }
        return entities;
    }

    /** Tells whether it changes a key under a prefix, for a proposal whose entities are too many to list. */
    boolean changesValuesOf(byte[] entity) {
        Tree own = edits instanceof Listed listed ? listed.tree : ((Staged) edits).tree;
        return TreeDiff.differ(basis.base().tree(), own, entity, Ranges.end(entity));
    }
}
