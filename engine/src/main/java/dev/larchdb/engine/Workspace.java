package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeEditor;
import java.util.function.Consumer;

/** A private tree in bounded memory: when its changed pages grow heavy they are written, where nobody else sees them. */
final class Workspace {
    final TreeEditor tree;
    private final Engine engine;
    private final Consumer<Tree> keep;
    private long limit;

    /** Starts from a tree; {@code keep} must save each tree that it is given from compaction, until the next. */
    Workspace(Engine engine, TreeEditor tree, Consumer<Tree> keep) {
        this.engine = engine;
        this.tree = tree;
        this.keep = keep;
        this.limit = engine.budgets.privatePages();
    }

    boolean isHeavy() {
        return tree.privateBytes() > limit;
    }

    /** Adds or removes a key, and tells whether that changed anything. A full disk does not stop it. */
    boolean apply(boolean add, byte[] key, int length) {
        if (isHeavy()) {
            spillIfRoom();
        }
        return add ? tree.insert(key, length) : tree.delete(key, length);
    }

    void spill() {
        Tree frozen = tree.freeze();
        keep.accept(frozen);
        engine.pages.write(frozen);
        tree.forgetWeights();
        limit = engine.budgets.privatePages();
    }

    /** Spills, or on a full disk goes on in memory for as much again. */
    void spillIfRoom() {
        try {
            spill();
        } catch (DiskFullException e) {
            limit = tree.privateBytes() + engine.budgets.privatePages();
        }
    }
}
