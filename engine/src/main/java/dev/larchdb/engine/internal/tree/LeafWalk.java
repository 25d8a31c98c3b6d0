package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Goes from leaf to leaf under a prefix, and decodes those for which the cache has nothing that suits. */
public abstract class LeafWalk<T extends Leaves.Decoded> implements Leaves<T> {
    private static final int LOOK_AHEAD = 16;

    private final Tree tree;
    private final byte[] prefix;
    private final byte[] end;
    private final Decoder<T> decoder;

    private @Nullable Branch parent;
    private int slot;

    /** The bound of the parent's keys, unless they reach the tree's end. */
    private byte @Nullable [] fence;

    @SuppressWarnings("UnusedVariable") // Storing it keeps the compiler from dropping the reads.
    private int touched;

    protected LeafWalk(Tree tree, byte[] prefix, Decoder<T> decoder) {
        this.tree = tree;
        this.prefix = prefix;
        this.end = Ranges.end(prefix);
        this.decoder = decoder;
    }

    @Override
    public final T at(byte[] key, int length) {
        return decoded(descend(key, length));
    }

    @Override
    public final @Nullable T keptAt(byte[] key, int length) {
        Decoded kept = tree.cache.form(descend(key, length), prefix, decoder.getClass());
        return kept == null ? null : decoder.reuse(kept);
    }

    @Override
    public final @Nullable T next() {
        Branch branch = parent;
        boolean last = branch == null || slot == branch.separators.length;
        byte[] bound = branch == null || last ? fence : branch.separators[slot];
        if (bound == null || Arrays.compareUnsigned(bound, end) >= 0) {
            return null;
        }
        if (branch == null || last) {
            return at(bound, bound.length);
        }
        if (slot % LOOK_AHEAD == 0) {
            lookAhead(branch.children, slot + 1);
        }
        return decoded(branch.children[++slot]);
    }

    @Override
    public final int version() {
        return tree.version();
    }

    private Page descend(byte[] key, int length) {
        long head = KeyHeads.of(key, length);
        Branch branch = null;
        byte[] nearest = null;
        Page page = tree.root;
        for (int level = tree.height; level > 0; level--) {
            branch = tree.cache.branch(page);
            slot = branch.childFor(head, key, length);
            page = branch.children[slot];
            if (level > 1 && slot < branch.separators.length) {
                nearest = branch.separators[slot];
            }
        }
        parent = branch;
        fence = nearest;
        return page;
    }

    /** Takes each step toward the forms of some leaves for all before the next, so that they wait for main memory together. */
    private void lookAhead(Page[] leaves, int from) {
        @Nullable Decoded[] forms = new Decoded[Math.min(LOOK_AHEAD, leaves.length - from)];
        for (int i = 0; i < forms.length; i++) {
            KeptForm kept = KeptForm.find(leaves[from + i].kept, prefix, decoder.getClass());
            forms[i] = kept == null ? null : kept.form;
        }
        for (Decoded form : forms) {
            touched += form == null || decoder.reuse(form) == null ? 0 : 1;
        }
    }

    private T decoded(Page page) {
        Decoded kept = tree.cache.form(page, prefix, decoder.getClass());
        T form = kept == null ? null : decoder.reuse(kept);
        if (form == null) {
            form = decoder.decode(new KeysInLeaf(tree.cache.leafToDecode(page), prefix, end), kept);
            tree.cache.keepForm(page, prefix, decoder.getClass(), form);
        }
        return form;
    }
}
