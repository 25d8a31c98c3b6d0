package dev.larchdb.engine;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.util.function.Consumer;

/** Moves a private copy of a version forward or backward through the log, in bounded memory. */
final class Replay {
    private final Engine engine;
    private final Workspace work;
    private Stamp stamp;
    private SchemaSlot schema;

    Replay(Engine engine, Version start, Consumer<Tree> keep) {
        this.engine = engine;
        this.work = new Workspace(engine, start.tree().edit(), keep);
        this.stamp = start.stamp();
        this.schema = start.schema();
    }

    static DamagedDatabaseException misfit(CommitRecord commit) {
        return new DamagedDatabaseException(
                CommitRecord.place(commit.stamp().number()), "it does not fit the commits beside it");
    }

    /** Returns the stamp of the last commit that was redone. */
    Stamp stamp() {
        return stamp;
    }

    void redo(CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees != null) {
            jumpTo(trees.after());
        }
        apply(commit, true);
        stamp = commit.stamp();
    }

    void undo(CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees != null) {
            jumpTo(trees.before());
        }
        apply(commit, false);
    }

    Version version(Stamp at) {
        return new Version(at, work.tree.freeze(), schema);
    }

    long newlyUnwritten() {
        return work.tree.newlyUnwritten();
    }

    private void jumpTo(TreeRef tree) {
        work.tree.reset(Tree.open(engine.cache, tree));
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
