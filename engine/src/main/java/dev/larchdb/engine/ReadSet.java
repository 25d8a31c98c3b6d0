package dev.larchdb.engine;

import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The ranges of keys that must be unchanged for a transaction to commit.
 *
 * <p>When they grow too many, the closest neighbours are joined. That may add a conflict, but never hides one.
 */
final class ReadSet {
    private final int limit;
    private List<Range> ranges = new ArrayList<>();

    /** A cursor narrows its range when it closes. Joining makes new ranges, which no cursor knows. */
    static final class Range {
        byte[] from;
        byte[] to;

        Range(byte[] from, byte[] to) {
            this.from = from;
            this.to = to;
        }

        boolean isEmpty() {
            return Arrays.compareUnsigned(from, to) >= 0;
        }
    }

    ReadSet(int limit) {
        this.limit = limit;
    }

    synchronized Range add(byte[] from, byte[] to) {
        if (ranges.size() >= limit) {
            coarsen();
        }
        Range range = new Range(from, to);
        ranges.add(range);
        return range;
    }

    void addKey(byte[] key, int length) {
        byte[] from = Arrays.copyOf(key, length);
        add(from, Arrays.copyOf(from, length + 1));
    }

    synchronized boolean changedBetween(Tree base, Tree head) {
        for (Range range : ranges) {
            if (!range.isEmpty() && TreeDiff.differ(base, head, range.from, range.to)) {
                return true;
            }
        }
        return false;
    }

    private void coarsen() {
        join(Integer.MAX_VALUE);
        if (ranges.size() > limit / 2) {
            int[] shared = new int[ranges.size() - 1];
            Arrays.setAll(shared, i -> Arrays.mismatch(ranges.get(i).to, ranges.get(i + 1).from));
            Arrays.sort(shared);
            join(shared[limit / 4]);
        }
    }

    /** Joins ranges that touch, and those whose gap's two ends share at least the given number of bytes. */
    private void join(int shared) {
        ranges.sort(Comparator.comparing(range -> range.from, Arrays::compareUnsigned));
        List<Range> joined = new ArrayList<>();
        Range last = null;
        for (Range range : ranges) {
            if (range.isEmpty()) {
                continue;
            }
            if (last == null
                    || (Arrays.compareUnsigned(last.to, range.from) < 0
                            && Arrays.mismatch(last.to, range.from) < shared)) {
                last = new Range(range.from, range.to);
                joined.add(last);
            } else if (Arrays.compareUnsigned(last.to, range.to) < 0) {
                last.to = range.to;
            }
        }
        ranges = joined;
    }
}
