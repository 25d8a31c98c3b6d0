package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.function.Predicate;

/** Reads a few neighbouring keys straight from their leaf, without the state that a cursor keeps to go further. */
public abstract class LeafSpot implements Spot {
    private final byte[] prefix;
    private final int length;
    private final Page page;
    private byte[] leaf = TreeCursor.NO_LEAF;
    private int stretch = -1;

    @SuppressWarnings("UnusedVariable") // Storing it keeps the compiler from dropping the reads.
    private int touched;

    protected LeafSpot(Tree tree, byte[] prefix, int length) {
        this.prefix = prefix;
        this.length = length;
        this.page = tree.leafFor(prefix, length);
    }

    /** Takes each step toward the keys for all spots before the next, so that they wait for main memory together. */
    public static void approach(Tree tree, LeafSpot[] spots) {
        for (LeafSpot spot : spots) {
            spot.leaf = tree.cache.leaf(spot.page);
            spot.touched = spot.leaf[Leaf.HEADER / 2] + spot.leaf[Leaf.HEADER - 1];
        }
        for (LeafSpot spot : spots) {
            spot.stretch = Leaf.stretchFor(spot.leaf, spot.prefix, spot.length);
        }
        for (LeafSpot spot : spots) {
            spot.touched = Leaf.touchSlots(spot.leaf, spot.stretch);
        }
        for (LeafSpot spot : spots) {
            spot.touched = Leaf.touch(spot.leaf, spot.stretch);
        }
    }

    @Override
    public final boolean read(KeyReader in, Predicate<KeyReader> visitor) {
        if (stretch < 0) {
            leaf = tree().cache.leaf(page);
            stretch = Leaf.stretchFor(leaf, prefix, length);
            touched = Leaf.touch(leaf, stretch);
        }
        byte[] bytes = leaf;
        int found = Leaf.search(bytes, prefix, length, stretch);
        int first = found < 0 ? ~found : found;
        if (first == 0 && !Leaf.sharesPrefix(bytes, prefix, length)) {
            return false;
        }
        int count = Leaf.count(bytes);
        int shared = Leaf.prefixLength(bytes);
        int rest = length - shared;
        long head = first < count ? KeyHeads.of(prefix, shared, rest) : 0;
        for (int index = first; index < count; index++) {
            int entry = Leaf.entry(bytes, index);
            int start = Leaf.suffixStart(bytes, entry);
            int suffix = Leaf.suffixLength(bytes, entry);
            if (suffix < rest
                    || KeyHeads.of(bytes, start, rest) != head
                    || (rest > 8 && Leaf.compare(bytes, start, rest, prefix, shared, rest) != 0)) {
                visited(prefix, length, index - first);
                return true;
            }
            if (!visitor.test(in.reset(bytes, start + rest, start + suffix))) {
                return false;
            }
        }
        return false;
    }

    protected abstract Tree tree();

    /** Is told when all the keys under the prefix have been read. */
    protected abstract void visited(byte[] prefix, int length, int keys);
}
