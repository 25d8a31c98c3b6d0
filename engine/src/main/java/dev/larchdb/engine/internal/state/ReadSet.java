package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ranges of keys that must be unchanged for a transaction to commit.
 *
 * <p>When they grow too many, the closest neighbours are joined. That may add a conflict, but never hides one.
 */
public final class ReadSet {
    /** A range counts once more for each time that its bounds have this many bytes. */
    private static final int UNIT_BYTES = 256;

    private static final int MAX_UNSORTED = 64;

    private final int limit;
    private List<Range> ranges = new ArrayList<>();
    private int weight;

    /** How many of the first ranges are in order, apart from each other, and unknown to cursors. */
    private int sorted;

    /** A cursor narrows its range when it closes. Joining makes new ranges, which no cursor knows. */
    static final class Range {
        byte[] from;
        byte[] to;

        Range(byte[] from, byte[] to) {
            this.from = from;
            this.to = to;
        }

        int weight() {
            return 1 + (from.length + to.length) / UNIT_BYTES;
        }

        boolean isEmpty() {
            return Arrays.compareUnsigned(from, to) >= 0;
        }
    }

    public ReadSet(int limit) {
        this.limit = limit;
    }

    public synchronized Range add(byte[] from, byte[] to) {
        if (weight >= limit) {
            coarsen();
        }
        Range range = new Range(from, to);
        ranges.add(range);
        weight += range.weight();
        return range;
    }

    /** Narrows a range to what its cursor has passed. */
    void narrow(Range range, boolean ascending, byte[] progress) {
        if (ascending) {
            range.to = progress;
        } else {
            range.from = progress;
        }
        if (progress.length >= UNIT_BYTES) {
            synchronized (this) {
                weight += progress.length / UNIT_BYTES;
            }
        }
    }

    public void addKey(byte[] key, int length) {
        byte[] from = Arrays.copyOf(key, length);
        add(from, Arrays.copyOf(from, length + 1));
    }

    public synchronized boolean changedBetween(Tree base, Tree head) {
        for (Range range : ranges) {
            if (!range.isEmpty() && TreeDiff.differ(base, head, range.from, range.to)) {
                return true;
            }
        }
        return false;
    }

    public synchronized int size() {
        return ranges.size();
    }

    /** Tells whether a range holds any key of a difference. It puts the ranges in order, so a second call is quick. */
    public synchronized boolean holdsAny(TreeDiff changes) {
        if (ranges.size() - sorted > MAX_UNSORTED) {
            join(Integer.MAX_VALUE);
        }
        while (changes.next()) {
            if (holding(changes.key(), changes.length()) != null) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Range holding(byte[] key, int length) {
        int low = 0;
        for (int high = sorted; low < high; ) {
            int middle = (low + high) >>> 1;
            byte[] to = ranges.get(middle).to;
            if (Arrays.compareUnsigned(to, 0, to.length, key, 0, length) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        // Of the sorted ones, only the first that ends after the key can hold it.
        for (int i = low; i < ranges.size(); i = Math.max(i + 1, sorted)) {
            Range range = ranges.get(i);
            if (Ranges.holds(range.from, range.to, key, length)) {
                return range;
            }
        }
        return null;
    }

    private void coarsen() {
        join(Integer.MAX_VALUE);
        while (weight > limit / 2 && ranges.size() > 1) {
            int[] shared = new int[ranges.size() - 1];
            Arrays.setAll(shared, i -> Arrays.mismatch(ranges.get(i).to, ranges.get(i + 1).from));
            Arrays.sort(shared);
            join(shared[(int) ((long) shared.length * (limit / 4) / weight)]);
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
        sorted = joined.size();
        weight = joined.stream().mapToInt(Range::weight).sum();
    }
}
