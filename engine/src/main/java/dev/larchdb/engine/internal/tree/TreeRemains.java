package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.storage.Remains;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a stored tree around the pages that cannot be read, and tells which ranges those held. */
public record TreeRemains(Remains pages, Consumer<byte[]> keys, BiConsumer<byte[], byte[]> lost) {
    /** Reads the keys from one up to, but without, another. */
    public void read(TreeRef tree, byte[] from, byte[] to) {
        if (tree.root() != 0) {
            read(tree.root(), tree.height(), from, to);
        }
    }

    private void read(long id, int level, byte[] from, byte[] to) {
        Object body = body(id);
        if (level > 0 && body instanceof Branch branch) {
            int last = branch.childBefore(to);
            for (int first = branch.childFor(from), i = first; i <= last; i++) {
                read(
                        branch.children[i].id,
                        level - 1,
                        i == first ? from : branch.separators[i - 1],
                        i == last ? to : branch.separators[i]);
            }
        } else if (level == 0 && body instanceof byte[] leaf) {
            for (int i = Leaf.rank(leaf, from, from.length), end = Leaf.rank(leaf, to, to.length); i < end; i++) {
                keys.accept(Leaf.key(leaf, i));
            }
        } else {
            lost.accept(from, to);
        }
    }

    private @Nullable Object body(long id) {
        byte[] stored = pages.page(id);
        try {
            return stored == null ? null : PageCodec.decode(stored);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}
