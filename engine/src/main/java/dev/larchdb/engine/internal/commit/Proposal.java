package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A transaction that asks to be committed, and what came of it. */
public final class Proposal {
    final Thread thread = Thread.currentThread();
    final Basis basis;
    final Edits edits;
    final Sequences.Uses ids;
    final Label label;
    final boolean sync;
    private final Growth growth;

    /** Links those who wait, and then those of one group. */
    @Nullable
    Proposal next;

    /** Whether the transaction's own tree has been made into a head, or given up. A group may be tried again. */
    boolean treeUsed;

    long number;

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

    public Proposal(Basis basis, Edits edits, Sequences.Uses ids, Label label, boolean sync, Growth growth) {
        this.basis = basis;
        this.edits = edits;
        this.ids = ids;
        this.label = label;
        this.sync = sync;
        this.growth = growth;
    }

    public Growth growth() {
        return growth;
    }

    public boolean grows() {
        return growth == Growth.GROWS;
    }
}
