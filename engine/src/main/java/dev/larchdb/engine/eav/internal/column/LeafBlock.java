package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.internal.space.Leaves;

/** The keys of one leaf that start with a prefix and then an id, as rows in the order of those ids. */
abstract sealed class LeafBlock implements Leaves.Decoded permits RowBlock, LinkBlock {
    final IdValues ids;
    final int size;

    /** Whether the first id may have keys in the leaf before as well. */
    final boolean startsOpen;

    /** Whether the last id may have keys in the next leaf as well. */
    final boolean endsOpen;

    LeafBlock(IdValues ids, Leaves.Stretch keys) {
        this.ids = ids;
        this.size = ids.size();
        this.startsOpen = keys.startsLeaf();
        this.endsOpen = keys.endsLeaf();
    }

    /** Tells whether no other leaf has a key of the id that some rows, or else the gap before a row, stand for. */
    final boolean encloses(int from, int to) {
        return (from > 0 || !startsOpen) && (to < size || !endsOpen);
    }
}
