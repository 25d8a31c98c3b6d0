package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.space.KeyNames;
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
public final class ReadSet implements Reads {
    /** A range counts once more for each time that its bounds have this many bytes. */
    private static final int UNIT_BYTES = 256;

    private static final int MAX_UNSORTED = 64;

    private static final int FEW = 256;

    private int limit;
    private final boolean few;
    private List<Range> ranges = new ArrayList<>();
    private int weight;

    /** How many of the first ranges are in order, apart from each other, and unknown to cursors. */
    private int sorted;

    /** A cursor narrows its range when it closes. Joining makes new ranges, which no cursor knows. */
    public static final class Range {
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
        this(limit, false);
    }

    private ReadSet(int limit, boolean few) {
        this.limit = limit;
        this.few = few;
    }

    /** Returns a set that is cheap to keep, as it takes all keys for read once it has a few hundred ranges. */
    public static ReadSet ofFew() {
        return new ReadSet(FEW, true);
    }

    /** Keeps more ranges apart from now on. */
    public synchronized void raiseLimit(int ranges) {
        limit = Math.max(limit, ranges);
    }

    /** Returns an empty set of the same kind. */
    public synchronized ReadSet another() {
        return new ReadSet(limit, few);
    }

    /** Adds the ranges of a set that nobody uses any more. */
    public synchronized void addAll(ReadSet other) {
        for (Range range : other.ranges) {
            add(range.from, range.to);
        }
    }

    /** Returns the ranges that hold a key. */
    public synchronized List<KeyNames.Read> holding(byte[] key) {
        return ranges.stream()
                .filter(range -> Ranges.holds(range.from, range.to, key, key.length))
                .map(range -> new KeyNames.Read(range.from, range.to))
                .toList();
    }

    @Override
    public synchronized Range add(byte[] from, byte[] to) {
        if (weight >= limit) {
            coarsen();
        }
        Range range = new Range(from, to);
        ranges.add(range);
        weight += range.weight();
        return range;
    }

    @Override
    public void narrow(Range range, boolean ascending, byte[] progress) {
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

    /** Returns a key in one of the ranges that only one of two trees has, if there is any. */
    public synchronized byte @Nullable [] firstChanged(Tree base, Tree head) {
        for (Range range : ranges) {
            byte[] key = range.isEmpty() ? null : TreeDiff.first(base, head, range.from, range.to);
            if (key != null) {
                return key;
            }
        }
        return null;
    }

    public synchronized int size() {
        return ranges.size();
    }

    /** Returns the first key of a difference that a range holds. It puts the ranges in order, so a second call is quick. */
    public synchronized byte @Nullable [] firstHeld(TreeDiff changes) {
        if (ranges.size() - sorted > MAX_UNSORTED) {
            join(Integer.MAX_VALUE);
        }
        while (changes.next()) {
            if (holds(changes.key(), changes.length())) {
                return changes.copyKey();
            }
        }
        return null;
    }

    private boolean holds(byte[] key, int length) {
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
                return true;
            }
        }
        return false;
    }

    private void coarsen() {
        if (few) {
            ranges = new ArrayList<>(List.of(new Range(Ranges.FIRST_KEY, Ranges.END_OF_KEYS)));
        }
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
