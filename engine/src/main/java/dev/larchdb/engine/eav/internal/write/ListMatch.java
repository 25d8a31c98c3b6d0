package dev.larchdb.engine.eav.internal.write;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries that two versions of a list have in the same order: a longest common subsequence, by Hunt and
 * Szymanski's method.
 *
 * <p>The nth occurrence of a target is tried only against its old occurrences near the nth. That keeps the time at
 * O(n log n) however often targets repeat, and at worst leaves some entries unmatched.
 */
final class ListMatch {
    static final int NONE = -1;

    private static final int NEAR = 16;

    /** The last pair of a common subsequence. */
    private record Pair(
            int oldIndex, int newIndex, @Nullable Pair previous) {}

    private static final class Occurrences {
        final List<Integer> oldIndexes = new ArrayList<>(1);
        int passed;
    }

    private ListMatch() {}

    /** Returns, for each entry of the new list, its index in the old one or {@link #NONE}. The indexes rise. */
    static int[] of(List<byte[]> before, List<byte[]> after) {
        int[] match = new int[after.size()];
        Arrays.fill(match, NONE);
        int start = 0;
        int oldEnd = before.size();
        int newEnd = after.size();
        for (; start < Math.min(oldEnd, newEnd) && Arrays.equals(before.get(start), after.get(start)); start++) {
            match[start] = start;
        }
        while (start < Math.min(oldEnd, newEnd) && Arrays.equals(before.get(oldEnd - 1), after.get(newEnd - 1))) {
            match[--newEnd] = --oldEnd;
        }
        Pair last = longest(before.subList(start, oldEnd), after.subList(start, newEnd));
        for (Pair pair = last; pair != null; pair = pair.previous) {
            match[start + pair.newIndex] = start + pair.oldIndex;
        }
        return match;
    }

    private static @Nullable Pair longest(List<byte[]> before, List<byte[]> after) {
        Map<ByteBuffer, Occurrences> byTarget = new HashMap<>();
        for (int i = 0; i < before.size(); i++) {
            byTarget.computeIfAbsent(ByteBuffer.wrap(before.get(i)), target -> new Occurrences())
                    .oldIndexes
                    .add(i);
        }
        // For each length, the subsequence that ends earliest in the old list, and where that is.
        Pair[] best = new Pair[Math.min(before.size(), after.size())];
        int[] ends = new int[best.length];
        int lengths = 0;
        for (int newIndex = 0; newIndex < after.size(); newIndex++) {
            Occurrences old = byTarget.get(ByteBuffer.wrap(after.get(newIndex)));
            if (old == null) {
                continue;
            }
            int nth = Math.min(old.passed++, old.oldIndexes.size() - 1);
            // Going backward, no subsequence takes two pairs of one new entry.
            for (int i = Math.min(nth + NEAR, old.oldIndexes.size() - 1); i >= Math.max(0, nth - NEAR); i--) {
                int oldIndex = old.oldIndexes.get(i);
                int place = ~Arrays.binarySearch(ends, 0, lengths, oldIndex);
                if (place >= 0) {
                    best[place] = new Pair(oldIndex, newIndex, place == 0 ? null : best[place - 1]);
                    ends[place] = oldIndex;
                    lengths = Math.max(lengths, place + 1);
                }
            }
        }
        return lengths == 0 ? null : best[lengths - 1];
    }
}
