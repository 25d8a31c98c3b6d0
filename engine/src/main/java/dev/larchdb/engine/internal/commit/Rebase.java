package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.state.Workspace;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Moves a transaction from its base onto a later state, if nothing that it read or wrote has changed between the two.
 * It changes neither, and needs no lock.
 *
 * <p>The cost follows the smaller side. A small transaction looks up each range that it read, and redoes its edits on the
 * later state. A large one walks the keys that others have changed, and brings those into its own tree. So once it has
 * been moved outside the commit lock, little is left to do inside.
 */
public final class Rebase {
    /** The edits, in bytes, from which a transaction is large. */
    private static final int LARGE = 16 << 10;

    /** The bytes of edits that take as long to redo as one range takes to check. */
    private static final int RANGE_BYTES = 32;

    private final TreeStore store;
    private final Basis basis;
    private final DatabaseState base;
    private final DatabaseState head;
    private final Consumer<Tree> keep;

    /** {@code keep} must save each tree that it is given from compaction, until the next. */
    public Rebase(TreeStore store, Basis basis, DatabaseState head, Consumer<Tree> keep) {
        this.store = store;
        this.basis = basis;
        this.base = basis.base();
        this.head = head;
        this.keep = keep;
    }

    /** Tells whether moving takes long enough that others should not wait for it. */
    public static boolean isLarge(ChangeList edits, ReadSet reads) {
        return weight(edits, reads) > LARGE;
    }

    /**
     * Returns the later state with a transaction's edits.
     *
     * @param own the tree that the edits made of the base, if the transaction is large and still has it. The keys of
     *     edits that cancel each other must then be among its reads, since that tree does not show them.
     * @throws Collision if the transaction cannot be moved
     */
    public TreeEditor listed(ChangeList edits, @Nullable TreeEditor own) {
        checkSchema();
        long weight = weight(edits, basis.reads());
        long others = own == null ? Long.MAX_VALUE : changedBytesUpTo(weight);
        checkReads(others < weight);
        return own != null && others < edits.bytes() && head.generation() == base.generation()
                ? merge(own)
                : redo(edits);
    }

    /** Does as {@link #listed} for a transaction whose edits are too many to list. */
    public TreeEditor staged(TreeEditor own) {
        checkSchema();
        long weight = (long) RANGE_BYTES * basis.reads().size();
        checkReads(changedBytesUpTo(weight) < weight);
        return merge(own);
    }

    /** Brings what others have changed into a copy of a tree that was made from the base. */
    private TreeEditor merge(TreeEditor own) {
        Workspace work = new Workspace(store, own.fork(), keep);
        for (TreeDiff since = changes(); since.next(); ) {
            if (!work.apply(since.added(), since.key(), since.length())) {
                throw new Collision(since.copyKey());
            }
        }
        return work.tree;
    }

    private TreeEditor redo(ChangeList edits) {
        Workspace work = new Workspace(store, head.tree().edit(), keep);
        for (ChangeList.Reader edit = edits.reader(0); edit.next(); ) {
            if (!work.apply(edit.added(), edit.key(), edit.length())) {
                throw new Collision(edit.copyKey());
            }
        }
        return work.tree;
    }

    @SuppressWarnings("ReferenceEquality") // A slot stands for one schema.
    private void checkSchema() {
        if (basis.usedSchema()
                && head.schema() != base.schema()
                && TreeDiff.differ(base.tree(), head.tree(), SchemaSlot.FROM, SchemaSlot.TO)) {
            throw new Collision(SchemaSlot.FROM);
        }
    }

    private void checkReads(boolean fewChanges) {
        ReadSet reads = basis.reads();
        byte[] key = fewChanges ? reads.firstHeld(changes()) : reads.firstChanged(base.tree(), head.tree());
        if (key != null) {
            throw new Collision(key);
        }
    }

    /** Adds up the keys that others have changed, and stops once they have reached a limit. */
    private long changedBytesUpTo(long limit) {
        long bytes = 0;
        for (TreeDiff since = changes(); bytes < limit && since.next(); ) {
            bytes += since.length();
        }
        return bytes;
    }

    private TreeDiff changes() {
        return new TreeDiff(base.tree(), head.tree(), Ranges.FIRST_KEY, Ranges.END_OF_KEYS);
    }

    private static long weight(ChangeList edits, ReadSet reads) {
        return edits.bytes() + (long) RANGE_BYTES * reads.size();
    }
}
