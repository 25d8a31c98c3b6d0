package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Leaves;
import java.util.Arrays;

/** The keys of one range in a leaf. */
final class KeysInLeaf implements Leaves.Stretch {
    private final byte[] leaf;
    private final int first;
    private final int size;
    private final int shared;
    private byte[] key;
    private int length;

    KeysInLeaf(byte[] leaf, byte[] from, byte[] to) {
        this.leaf = leaf;
        this.first = Leaf.rank(leaf, from, from.length);
        this.size = Leaf.rank(leaf, to, to.length) - first;
        this.shared = Leaf.prefixLength(leaf);
        this.key = new byte[shared + 128];
        System.arraycopy(leaf, Leaf.HEADER, key, 0, shared);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public byte[] key(int index) {
        int entry = Leaf.entry(leaf, first + index);
        length = shared + Leaf.suffixLength(leaf, entry);
        if (length > key.length) {
            key = Arrays.copyOf(key, Keys.MAX_BYTES);
        }
        System.arraycopy(leaf, Leaf.suffixStart(leaf, entry), key, shared, length - shared);
        return key;
    }

    @Override
    public int length() {
        return length;
    }

    @Override
    public boolean startsLeaf() {
        return first == 0;
    }

    @Override
    public boolean endsLeaf() {
        return first + size == Leaf.count(leaf);
    }
}
