package dev.larchdb.engine;

import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.tree.PageCache;
import dev.larchdb.engine.internal.tree.Tree;

/** The whole state of the database after one commit. */
record Version(Stamp stamp, Tree tree, SchemaSlot schema) {
    static Version of(PageCache cache, Anchor anchor) {
        return new Version(anchor.stamp(), Tree.open(cache, anchor.tree()), new SchemaSlot());
    }

    long number() {
        return stamp.number();
    }
}
