package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.util.function.Consumer;

/** Moves a private copy of a state forward or backward through the log, in bounded memory. */
public final class Replay {
    private final TreeStore store;
    private final Workspace work;
    private final long generation;
    private Stamp stamp;
    private SchemaSlot schema;

    public Replay(TreeStore store, DatabaseState start, Consumer<Tree> keep) {
        this.store = store;
        this.work = new Workspace(store, start.tree().edit(), keep);
        this.generation = start.generation();
        this.stamp = start.stamp();
        this.schema = start.schema();
    }

    public static DamagedDatabaseException misfit(CommitRecord commit) {
        return new DamagedDatabaseException(
                LogRecord.place(commit.stamp().number()), "it does not fit the commits beside it");
    }

    /** Returns the stamp of the last commit that was redone. */
    public Stamp stamp() {
        return stamp;
    }

    public void redo(CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees != null) {
            jumpTo(trees.after());
        }
        apply(commit, true);
        stamp = commit.stamp();
    }

    public void undo(CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees != null) {
            jumpTo(trees.before());
        }
        apply(commit, false);
    }

    public DatabaseState state(Stamp at) {
        return new DatabaseState(at, work.tree.freeze(), schema, generation);
    }

    /** Returns the heap taken by the pages that were made and not written. */
    public long privateBytes() {
        return work.tree.privateBytes();
    }

    public long newlyUnwritten() {
        return work.tree.newlyUnwritten();
    }

    private void jumpTo(TreeRef tree) {
        work.tree.reset(store.open(tree));
        work.tree.forgetWeights();
        schema = new SchemaSlot();
    }

    private void apply(CommitRecord commit, boolean forward) {
        for (ChangeList.Reader change = commit.changes(); change.next(); ) {
            if (!work.apply(change.added() == forward, change.key(), change.length())) {
                throw misfit(commit);
            }
            if (SchemaSlot.holds(change.key())) {
                schema = new SchemaSlot();
            }
        }
    }
}
