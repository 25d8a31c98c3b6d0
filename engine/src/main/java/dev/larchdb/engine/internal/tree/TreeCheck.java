package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.error.DamagedDatabaseException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks that every page of a tree can be read, that its keys are in order, and that its counts are true. */
public final class TreeCheck {
    private final PageCache cache;
    private final Consumer<String> problems;

    private TreeCheck(PageCache cache, Consumer<String> problems) {
        this.cache = cache;
        this.problems = problems;
    }

    public static void check(Tree tree, Consumer<String> problems) {
        new TreeCheck(tree.cache, problems).check(tree.root, tree.height, tree.count, null, null);
    }

    private void check(Page page, int level, long count, byte @Nullable [] low, byte @Nullable [] high) {
        Object body;
        try {
            body = cache.peek(page, level > 0);
        } catch (DamagedDatabaseException e) {
            problems.accept(String.valueOf(e.getMessage()));
            return;
        }
        byte[][] keys;
        long found;
        if (body instanceof Branch branch) {
            keys = branch.separators;
            found = branch.count();
            for (int i = 0; i <= keys.length; i++) {
                byte[] from = i == 0 ? low : keys[i - 1];
                check(branch.children[i], level - 1, branch.counts[i], from, i == keys.length ? high : keys[i]);
            }
        } else {
            byte[] leaf = (byte[]) body;
            keys = new byte[Leaf.count(leaf)][];
            Arrays.setAll(keys, i -> Leaf.key(leaf, i));
            found = keys.length;
            if (low != null && found > 0 && LeafShaper.shared(low, keys[0]) < low.length) {
                report(page, "does not begin with the separator before it");
            }
        }
        if (found != count) {
            report(page, "has " + found + " keys, but is counted as " + count);
        }
        if (!inOrder(keys, low, high)) {
            report(page, "has keys that are out of order");
        }
    }

    private static boolean inOrder(byte[][] keys, byte @Nullable [] low, byte @Nullable [] high) {
        for (int i = 1; i < keys.length; i++) {
            if (Arrays.compareUnsigned(keys[i - 1], keys[i]) >= 0) {
                return false;
            }
        }
        return keys.length == 0
                || ((low == null || Arrays.compareUnsigned(low, keys[0]) <= 0)
                        && (high == null || Arrays.compareUnsigned(keys[keys.length - 1], high) < 0));
    }

    private void report(Page page, String problem) {
        String place = page.id == 0 ? "memory" : cache.storage().placeOfPage(page.id);
        problems.accept("The page at " + place + " " + problem + ".");
    }
}
