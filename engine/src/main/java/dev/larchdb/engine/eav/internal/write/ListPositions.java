package dev.larchdb.engine.eav.internal.write;

/**
 * Gives rising positions to the entries of a list that lack one, and moves few of the others.
 *
 * <p>New entries share the gap between their neighbours, and beyond either end there is always room. Where a gap is
 * used up, a stretch around it is spread evenly. The longer the stretch, the more room it must have, so inserts at one
 * place move O(log n) entries each on average.
 */
final class ListPositions {
    /** Stands for an entry that has no position yet. */
    static final long OPEN = Long.MIN_VALUE;

    /** The distance between entries that are added at an end. */
    static final long STEP = 1 << 12;

    private final long[] positions;

    private ListPositions(long[] positions) {
        this.positions = positions;
    }

    /** Replaces each {@link #OPEN} among positions that rise otherwise. */
    static void fill(long[] positions) {
        ListPositions list = new ListPositions(positions);
        for (int i = 0; i < positions.length; i++) {
            if (positions[i] == OPEN) {
                list.place(i, list.nextPlaced(i));
            }
        }
    }

    private void place(int from, int to) {
        if (from == 0 || to == positions.length || gap(from, to) > 0) {
            spread(from, to);
            return;
        }
        for (int reach = 1; ; reach *= 2) {
            int start = Math.max(0, from - reach);
            int end = nextPlaced(Math.min(positions.length, to + reach));
            if (start == 0) {
                spread(0, to);
                return;
            } else if (end == positions.length) {
                spread(from, end);
                return;
            } else if (4.0 * gap(start, end) >= Math.sqrt(end - start)) {
                spread(start, end);
                return;
            }
        }
    }

    private int nextPlaced(int from) {
        int index = from;
        while (index < positions.length && positions[index] == OPEN) {
            index++;
        }
        return index;
    }

    /** Returns the distance that the entries of a stretch would have if they lay evenly between its neighbours. */
    private long gap(int from, int to) {
        return (positions[to] - positions[from - 1]) / (to - from + 1);
    }

    private void spread(int from, int to) {
        boolean toTheEnd = to == positions.length;
        long gap = from == 0 || toTheEnd ? STEP : gap(from, to);
        long first = from > 0 ? positions[from - 1] + gap : toTheEnd ? 0 : positions[to] - to * gap;
        for (int i = from; i < to; i++) {
            positions[i] = first + (i - from) * gap;
        }
    }
}
