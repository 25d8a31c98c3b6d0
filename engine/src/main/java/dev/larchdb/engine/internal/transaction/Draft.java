package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.commit.Basis;
import dev.larchdb.engine.internal.commit.Collision;
import dev.larchdb.engine.internal.commit.Rebase;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.Reads;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.state.Workspace;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction has made of its base so far: a private tree, the edits that led there, and the ranges that it relied
 * on. The base can be moved forward, and the pin keeps all trees that the transaction can still reach.
 */
@SuppressWarnings("ReferenceEquality") // Only the very same state is known to need no check.
final class Draft {
    final Pin pin;
    final Workspace work;

    /** What the commit checks. */
    final ReadSet reads;

    /** What must be unchanged for the base to move. Under snapshot isolation that is more than the commit checks. */
    final ReadSet seen;

    final UndoLog undo = new UndoLog();
    SchemaSlot schema;
    boolean usedSchema;

    private final TreeStore store;
    private volatile DatabaseState base;

    /** The trees of frozen views, each with the base that it was made from. */
    private @Nullable Map<Tree, Tree> frozenTrees;

    /** A key that a frozen view has read, and that had changed by the time the base moved. */
    private volatile byte @Nullable [] staleRead;

    /** Whether a move has failed, as each later one would. */
    private boolean stuck;

    Draft(TreeStore store, Pin pin, boolean serializable) {
        this.store = store;
        this.pin = pin;
        this.base = pin.state;
        this.schema = base.schema();
        this.work = new Workspace(store, base.tree().edit(), this::keep);
        this.reads = new ReadSet(store.budgets().ranges());
        this.seen = serializable ? reads : ReadSet.ofFew();
    }

    DatabaseState base() {
        return base;
    }

    /** Returns what the transaction has relied on, unless some of that is known to have changed. */
    Basis basis() {
        byte[] stale = staleRead;
        if (stale != null) {
            throw new Collision(stale);
        }
        return new Basis(pin, base, reads, usedSchema, schema);
    }

    /** Returns the keys as they are now, which stay readable for as long as somebody has them. */
    Tree freeze() {
        Tree tree = work.tree.freeze();
        if (frozenTrees == null) {
            frozenTrees = new WeakHashMap<>();
        }
        frozenTrees.put(tree, base.tree());
        return tree;
    }

    /** Returns where a view that is frozen now notes its reads. It goes on showing this base after a move. */
    @Nullable
    Reads frozenReads() {
        if (seen != reads) {
            seen.add(Ranges.FIRST_KEY, Ranges.END_OF_KEYS);
            return null;
        }
        DatabaseState shown = base;
        return new Reads() {
            @Override
            public ReadSet.Range add(byte[] from, byte[] to) {
                synchronized (reads) {
                    if (base != shown && staleRead == null) {
                        staleRead = TreeDiff.first(shown.tree(), base.tree(), from, to);
                    }
                    return reads.add(from, to);
                }
            }

            @Override
            public void narrow(ReadSet.Range range, boolean ascending, byte[] progress) {
                reads.narrow(range, ascending, progress);
            }
        };
    }

    /** Stops listing the edits so far, after which the transaction commits by reference. */
    void endStage() {
        guardDeletes(undo.edits());
        undo.endStage(work.tree.freeze());
    }

    /** Tells whether the transaction is better moved to the head before it asks for the commit lock. */
    boolean isLarge() {
        return !undo.isComplete() || Rebase.isLarge(undo.edits(), reads);
    }

    /** Readies a large transaction for moves that see only its tree, which does not show edits that cancel each other. */
    void guardCancelledEdits() {
        guardDeletes(undo.edits().cancelled());
    }

    /**
     * Does as {@link #moveTo} for a transaction that is still running, and tells whether that was possible. It is not if
     * something has changed that was read but that the commit does not check, or if a savepoint lies in an earlier stage.
     *
     * @param strict whether to throw if the commit would fail
     */
    boolean tryToMoveTo(DatabaseState head, boolean strict) {
        if ((stuck && !strict) || !undo.heldTrees().isEmpty()) {
            return false;
        }
        if (seen != reads && seen.firstChanged(base.tree(), head.tree()) != null) {
            return false;
        }
        if (!undo.isComplete()) {
            guardDeletes(undo.edits());
        } else if (isLarge()) {
            guardCancelledEdits();
        }
        // Savepoints remember the schema's slot.
        usedSchema = true;
        try {
            synchronized (reads) {
                moveTo(head);
            }
            return true;
        } catch (Collision e) {
            stuck = true;
            if (strict) {
                throw e;
            }
            return false;
        }
    }

    /**
     * Goes on from a later state, which the caller has pinned, with the edits so far.
     *
     * @throws Collision if what was read or written has changed, and the draft is then as it was
     */
    void moveTo(DatabaseState head) {
        if (head == base) {
            return;
        }
        Basis basis = basis();
        Tree before = work.tree.freeze();
        Rebase rebase = new Rebase(store, basis, head, spilled -> keep(before, spilled));
        TreeEditor moved = undo.isComplete()
                ? rebase.listed(undo.edits(), isLarge() ? work.tree : null)
                : rebase.staged(work.tree);
        keep(moved.freeze());
        pin.state = head;
        work.tree.takeOver(moved);
        if (!usedSchema) {
            // Otherwise the schema is the same, and the handles that were parsed from it stay in use.
            schema = basis.schemaOn(head);
        }
        base = head;
    }

    /** Saves some trees from compaction, in place of those given earlier. */
    void keep(Tree... current) {
        List<Tree> trees = undo.heldTrees();
        Collections.addAll(trees, current);
        if (frozenTrees != null) {
            trees.addAll(frozenTrees.keySet());
            trees.addAll(frozenTrees.values());
        }
        pin.staged = trees;
    }

    /** A tree shows only the outcome of its edits, so it would miss a race with one that was later reversed. */
    private void guardDeletes(ChangeList edits) {
        for (ChangeList.Reader edit = edits.reader(0); edit.skip(); ) {
            if (!edit.added()) {
                reads.addKey(edit.copyKey(), edit.length());
            }
        }
    }
}
