package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.commit.Basis;
import dev.larchdb.engine.internal.commit.Rebase;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.state.Workspace;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.Collections;
import java.util.List;
import java.util.Set;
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
    final ReadSet reads;
    final UndoLog undo = new UndoLog();
    SchemaSlot schema;
    boolean usedSchema;

    private final TreeStore store;
    private DatabaseState base;
    private @Nullable Set<Tree> frozenTrees;

    Draft(TreeStore store, Pin pin) {
        this.store = store;
        this.pin = pin;
        this.base = pin.state;
        this.schema = base.schema();
        this.work = new Workspace(store, base.tree().edit(), this::keep);
        this.reads = new ReadSet(store.budgets().ranges());
    }

    DatabaseState base() {
        return base;
    }

    Basis basis() {
        return new Basis(pin, base, reads, usedSchema, schema);
    }

    /** Returns the keys as they are now, which stay readable for as long as somebody has them. */
    Tree freeze() {
        Tree tree = work.tree.freeze();
        if (frozenTrees == null) {
            frozenTrees = Collections.newSetFromMap(new WeakHashMap<>());
        }
        frozenTrees.add(tree);
        return tree;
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
     * Goes on from a later state, which the caller has pinned, with the edits so far.
     *
     * @throws ConflictException if what was read or written has changed, and the draft is then as it was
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
        schema = basis.schemaOn(head);
        base = head;
    }

    /** Saves some trees from compaction, in place of those given earlier. */
    void keep(Tree... current) {
        List<Tree> trees = undo.heldTrees();
        Collections.addAll(trees, current);
        if (frozenTrees != null) {
            trees.addAll(frozenTrees);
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
