package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.Workspace;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction has done, and the points that it can return to.
 *
 * <p>A savepoint is a position in the list of edits, so taking one copies nothing, and returning to it undoes the edits
 * since. Bulk work ends a stage from time to time: the list starts afresh, and only a savepoint that needs the old one
 * keeps it, with the tree that it led to.
 */
public final class UndoLog {
    /** What an action to undo is taken to keep on the heap, with the object that it restores. */
    private static final int ACTION_BYTES = 96;

    private final List<Mark> marks = new ArrayList<>();
    private final List<Runnable> actions = new ArrayList<>();
    private Stage stage = new Stage(true);

    private static final class Stage {
        final ChangeList edits = new ChangeList();
        final boolean first;

        @Nullable
        Tree end;

        Stage(boolean first) {
            this.first = first;
        }
    }

    /** One point to return to. */
    public static final class Mark {
        private final Stage stage;
        private final int edits;
        private final int actions;
        final SchemaSlot schema;
        final long growth;

        private Mark(Stage stage, int actions, SchemaSlot schema, long growth) {
            this.stage = stage;
            this.edits = stage.edits.bytes();
            this.actions = actions;
            this.schema = schema;
            this.growth = growth;
        }
    }

    ChangeList edits() {
        return stage.edits;
    }

    /** Tells whether {@link #edits()} are all that the transaction did. If not, it commits by reference. */
    boolean isComplete() {
        return stage.first;
    }

    long bytes() {
        return stage.edits.bytes() + (long) ACTION_BYTES * actions.size();
    }

    void onUndo(Runnable action) {
        actions.add(action);
    }

    /** Gives up putting objects back once they take this much, unless a savepoint counts on that. */
    void forgetActionsPast(long bytes) {
        if (marks.isEmpty() && (long) ACTION_BYTES * actions.size() > bytes) {
            actions.clear();
        }
    }

    Mark mark(SchemaSlot schema, long growth) {
        Mark mark = new Mark(stage, actions.size(), schema, growth);
        marks.add(mark);
        return mark;
    }

    void release(Mark savepoint) {
        dropFrom(indexOf(savepoint));
    }

    void endStage(Tree tree) {
        stage.end = tree;
        stage = new Stage(false);
    }

    /** Returns the trees of earlier stages that savepoints may return to. */
    List<Tree> heldTrees() {
        List<Tree> trees = new ArrayList<>();
        for (Mark mark : marks) {
            if (mark.stage.end != null) {
                trees.add(mark.stage.end);
            }
        }
        return trees;
    }

    /** Checks a savepoint, and forgets the later ones. */
    Mark unwindTo(Mark savepoint) {
        int index = indexOf(savepoint);
        dropFrom(index + 1);
        return marks.get(index);
    }

    /** Counts the keys edited since a savepoint as read: each edit told its caller whether the key had been there. */
    void keepAsRead(Mark mark, TreeEditor tree, ReadSet reads) {
        for (ChangeList.Reader edit = mark.stage.edits.reader(mark.edits); edit.skip(); ) {
            reads.addKey(edit.copyKey(), edit.length());
        }
        Tree end = mark.stage.end;
        if (end != null) {
            for (ChangeList.Reader edit = stage.edits.reader(0); edit.skip(); ) {
                reads.addKey(edit.copyKey(), edit.length());
            }
            // The stages between have no lists any more. What they added and deleted again was counted when they ended.
            for (TreeDiff later = new TreeDiff(end, tree.freeze(), Ranges.FIRST_KEY, Ranges.END_OF_KEYS);
                    later.next(); ) {
                reads.addKey(later.key(), later.length());
            }
        }
    }

    void undo(Mark mark, Workspace work, Tree base) {
        TreeEditor tree = work.tree;
        stage = mark.stage;
        if (stage.first && mark.edits == 0) {
            tree.reset(base);
            tree.forgetWeights();
        } else {
            if (stage.end != null) {
                tree.reset(stage.end);
            }
            int[] positions = stage.edits.positions(mark.edits);
            for (int i = positions.length - 1; i >= 0; i--) {
                ChangeList.Reader edit = stage.edits.reader(positions[i]);
                edit.next();
                work.apply(!edit.added(), edit.key(), edit.length());
            }
        }
        stage.end = null;
        stage.edits.truncate(mark.edits);
        runActions(mark.actions);
    }

    /** Forgets everything, after running the actions if the work did not commit. */
    void end(boolean committed) {
        if (!committed) {
            runActions(0);
        }
        actions.clear();
        marks.clear();
        stage = new Stage(true);
    }

    private void runActions(int keep) {
        while (actions.size() > keep) {
            try {
                actions.remove(actions.size() - 1).run();
            } catch (RuntimeException e) {
                EngineLog.LOG.log(Level.WARNING, "An object could not be put back as it was before a rollback.", e);
            }
        }
    }

    private void dropFrom(int index) {
        while (marks.size() > index) {
            marks.remove(marks.size() - 1);
        }
    }

    private int indexOf(Mark savepoint) {
        int index = marks.lastIndexOf(savepoint);
        if (index < 0) {
            throw unknownSavepoint();
        }
        return index;
    }

    public static IllegalArgumentException unknownSavepoint() {
        return new IllegalArgumentException(
                "This savepoint belongs to another transaction, or was released or rolled back past.");
    }
}
