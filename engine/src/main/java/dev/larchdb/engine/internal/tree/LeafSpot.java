package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a few neighbouring keys straight from their leaf, without the state that a cursor keeps to go further. */
public abstract class LeafSpot implements Spot {
    private final byte[] prefix;
    private final int length;

    @SuppressWarnings("NullAway.Init") // Finding the spot sets it.
    private Page page;

    private byte[] leaf = TreeCursor.NO_LEAF;
    private int stretch = -1;

    /** The spots that are to be read together with this one, until any of them is. */
    private LeafSpot @Nullable [] company;

    @SuppressWarnings("UnusedVariable") // Storing it keeps the compiler from dropping the reads.
    private int touched;

    protected LeafSpot(byte[] prefix, int length) {
        this.prefix = prefix;
        this.length = length;
    }

    /** Finds the leaf of a spot that is read by itself. */
    public final LeafSpot find() {
        page = tree().leafFor(prefix, length);
        return this;
    }

    /**
     * Finds the leaves of some spots a level at a time, and goes once as far as they have one way. The first of them that is
     * read then fetches the keys of all, but for those that have counted as read.
     */
    public static void findAll(Tree tree, LeafSpot[] spots) {
        long[] heads = new long[spots.length];
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        for (int i = 0; i < spots.length; i++) {
            heads[i] = KeyHeads.of(spots[i].prefix, spots[i].length);
            low = Math.min(low, heads[i]);
            high = Math.max(high, heads[i]);
        }
        Page common = tree.root;
        int level = spots.length == 0 ? 0 : tree.height;
        for (; level > 0; level--) {
            Branch branch = tree.cache.branch(common);
            int child = branch.onlyChildFor(low, high);
            if (child < 0) {
                break;
            }
            common = branch.children[child];
        }
        for (LeafSpot spot : spots) {
            spot.page = common;
            spot.company = spots;
        }
        for (; level > 0; level--) {
            for (int i = 0; i < spots.length; i++) {
                LeafSpot spot = spots[i];
                Branch branch = tree.cache.branch(spot.page);
                spot.page = branch.children[branch.childFor(heads[i], spot.prefix, spot.length)];
            }
        }
        // Each loop is so short that the processor has all its reads under way at once.
        for (LeafSpot spot : spots) {
            spot.touched = spot.page.countedSince;
        }
        for (LeafSpot spot : spots) {
            KeptForm kept = spot.page.kept;
            spot.touched = kept == null || kept.used ? 0 : 1;
        }
    }

    @Override
    public final <T extends Leaves.Decoded> @Nullable T decoded(byte[] shorter, Leaves.Decoder<T> decoder) {
        PageCache cache = tree().cache;
        Leaves.Decoded kept = cache.spareForm(page, shorter, decoder.getClass());
        T form = kept == null ? null : decoder.reuse(kept);
        if (form == null && page.isInMemory() && cache.earnsForm(page)) {
            form = decoder.decode(new KeysInLeaf(cache.leaf(page), shorter, Ranges.end(shorter)), kept);
            cache.keepForm(page, shorter, decoder.getClass(), form);
        }
        return form;
    }

    @Override
    public final void countAsRead(int keys) {
        company = null;
        visited(prefix, length, keys);
    }

    @Override
    public final boolean read(KeyReader in, Predicate<KeyReader> visitor) {
        if (company != null) {
            approach(company);
        }
        if (stretch < 0) {
            // An editor may be about to change the leaf, and would then read it twice.
            byte[] stored = tree() instanceof TreeEditor ? null : tree().cache.storedToVisit(page);
            if (stored != null) {
                return readStored(stored, in, visitor);
            }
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

    /** A leaf that cannot be read here is left to the cursor, which reports what is wrong with it. */
    private boolean readStored(byte[] stored, KeyReader in, Predicate<KeyReader> visitor) {
        int keys;
        try {
            keys = PageCodec.visit(stored, prefix, length, in, visitor);
        } catch (IllegalArgumentException e) {
            return false;
        }
        if (keys >= 0) {
            visited(prefix, length, keys);
        }
        return keys >= 0;
    }

    /** Takes each step toward the keys for all spots before the next, so that they wait for main memory together. */
    private void approach(LeafSpot[] all) {
        LeafSpot[] spots = new LeafSpot[all.length];
        int count = 0;
        for (LeafSpot spot : all) {
            boolean wanted = spot.company != null && spot.page.isInMemory();
            spot.company = null;
            if (wanted) {
                spot.leaf = tree().cache.leaf(spot.page);
                spot.touched = spot.leaf[Leaf.HEADER / 2] + spot.leaf[Leaf.HEADER - 1];
                spots[count++] = spot;
            }
        }
        for (int i = 0; i < count; i++) {
            spots[i].stretch = Leaf.stretchFor(spots[i].leaf, spots[i].prefix, spots[i].length);
        }
        for (int i = 0; i < count; i++) {
            spots[i].touched = Leaf.touchSlots(spots[i].leaf, spots[i].stretch);
        }
        for (int i = 0; i < count; i++) {
            spots[i].touched = Leaf.touch(spots[i].leaf, spots[i].stretch);
        }
    }

    protected abstract Tree tree();

    /** Is told when all the keys under the prefix have been read. */
    protected abstract void visited(byte[] prefix, int length, int keys);
}
