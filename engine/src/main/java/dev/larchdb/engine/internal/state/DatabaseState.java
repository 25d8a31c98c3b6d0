package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.tree.Tree;

/**
 * The whole database after one commit.
 *
 * @param generation changes whenever the head is rebuilt on another instance's pages. A tree that is to become the head
 *     must not hold pages of an earlier generation, as no lease claims those for it.
 */
public record DatabaseState(Stamp stamp, Tree tree, SchemaSlot schema, long generation) {
    public static DatabaseState of(TreeStore store, Anchor anchor) {
        return new DatabaseState(anchor.stamp(), store.open(anchor.tree()), new SchemaSlot(), 0);
    }

    /** Returns a state that was made from this one. */
    public DatabaseState then(Stamp at, Tree keys, SchemaSlot slot) {
        return new DatabaseState(at, keys, slot, generation);
    }

    public long number() {
        return stamp.number();
    }
}
