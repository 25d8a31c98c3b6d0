package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.function.Consumer;

/** A private tree in bounded memory: when its changed pages grow heavy they are written, where nobody else sees them. */
public final class Workspace {
    public final TreeEditor tree;
    private final TreeStore store;
    private final Consumer<Tree> keep;
    private long limit;

    /** Starts from a tree; {@code keep} must save each tree that it is given from compaction, until the next. */
    public Workspace(TreeStore store, TreeEditor tree, Consumer<Tree> keep) {
        this.store = store;
        this.tree = tree;
        this.keep = keep;
        this.limit = store.budgets().privatePages();
    }

    public boolean isHeavy() {
        return tree.privateBytes() > limit;
    }

    /** Adds or removes a key, and tells whether that changed anything. A full disk does not stop it. */
    public boolean apply(boolean add, byte[] key, int length) {
        if (isHeavy()) {
            spillIfRoom();
        }
        return add ? tree.insert(key, length) : tree.delete(key, length);
    }

    public void spill() {
        Tree frozen = tree.freeze();
        keep.accept(frozen);
        store.pages().write(frozen);
        tree.forgetWeights();
        limit = store.budgets().privatePages();
    }

    /** Spills, or on a full disk goes on in memory for as much again. */
    public void spillIfRoom() {
        try {
            spill();
        } catch (DiskFullException e) {
            limit = tree.privateBytes() + store.budgets().privatePages();
        }
    }
}
