package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.bytes.BytesIn;
import dev.larchdb.engine.internal.bytes.BytesOut;

/**
 * Names a tree whose pages are all in storage.
 *
 * @param root the root's id, or 0 for the empty tree
 * @param storedBytes the size of all its pages
 * @param height the levels above the leaves
 */
public record TreeRef(long root, long storedBytes, int height, long count) {
    public static final TreeRef EMPTY = new TreeRef(0, 0, 0, 0);

    private static final int MAX_HEIGHT = 64;

    public static TreeRef read(BytesIn in) {
        TreeRef tree = new TreeRef(in.number(), in.number(), in.numberUpTo(MAX_HEIGHT), in.number());
        if ((tree.root == 0 || tree.count == 0) && !tree.equals(EMPTY)) {
            throw new IllegalArgumentException("a tree has no root or no keys");
        }
        return tree;
    }

    public void writeTo(BytesOut out) {
        out.number(root).number(storedBytes).number(height).number(count);
    }
}
