package dev.larchdb.engine.eav.internal.undo;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes back a change of a list that others have changed since. */
final class ListMerge {

    private ListMerge() {}

    /**
     * Returns the present list without the members that the change added, and with those that it removed. Returns null if the
     * change moved or repeated members, or if one that it added has been repeated since.
     */
    static @Nullable List<byte[]> undo(List<byte[]> before, List<byte[]> after, List<byte[]> present) {
        List<ByteBuffer> was = wrap(before);
        List<ByteBuffer> became = wrap(after);
        List<ByteBuffer> now = wrap(present);
        if (now.equals(became) || now.equals(was)) {
            return before;
        }
        Set<ByteBuffer> added = without(became, was);
        Set<ByteBuffer> removed = without(was, became);
        List<ByteBuffer> kept = outside(was, removed);
        Map<ByteBuffer, Long> counts = counts(became);
        boolean repeated = counts(now).entrySet().stream()
                .anyMatch(each ->
                        added.contains(each.getKey()) && each.getValue() > counts.getOrDefault(each.getKey(), 0L));
        return repeated || !kept.equals(outside(became, added)) ? null : putBack(was, removed, outside(now, added));
    }

    /** Returns the present list with one member at the places that it once had. */
    static List<byte[]> putBack(List<byte[]> before, byte[] member, List<byte[]> present) {
        return putBack(wrap(before), Set.of(ByteBuffer.wrap(member)), wrap(present));
    }

    static boolean same(List<byte[]> some, List<byte[]> others) {
        return wrap(some).equals(wrap(others));
    }

    /** Puts each absent member behind the nearest one that stood before it and is still there, or else first. */
    private static List<byte[]> putBack(List<ByteBuffer> was, Set<ByteBuffer> wanted, List<ByteBuffer> now) {
        Map<ByteBuffer, Deque<Integer>> places = new HashMap<>();
        for (int place = 0; place < now.size(); place++) {
            places.computeIfAbsent(now.get(place), member -> new ArrayDeque<>()).add(place);
        }
        Map<Integer, List<ByteBuffer>> behind = new HashMap<>();
        int anchor = -1;
        for (ByteBuffer member : was) {
            Deque<Integer> left = places.get(member);
            if (left == null && wanted.contains(member)) {
                behind.computeIfAbsent(anchor, place -> new ArrayList<>()).add(member);
            } else if (left != null && !left.isEmpty()) {
                anchor = left.remove();
            }
        }
        List<ByteBuffer> merged = new ArrayList<>(behind.getOrDefault(-1, List.of()));
        for (int place = 0; place < now.size(); place++) {
            merged.add(now.get(place));
            merged.addAll(behind.getOrDefault(place, List.of()));
        }
        return merged.stream().map(ByteBuffer::array).toList();
    }

    private static Set<ByteBuffer> without(List<ByteBuffer> members, List<ByteBuffer> others) {
        return new HashSet<>(outside(members, new HashSet<>(others)));
    }

    private static List<ByteBuffer> outside(List<ByteBuffer> members, Set<ByteBuffer> others) {
        return members.stream().filter(member -> !others.contains(member)).toList();
    }

    private static Map<ByteBuffer, Long> counts(List<ByteBuffer> members) {
        return members.stream().collect(Collectors.groupingBy(member -> member, Collectors.counting()));
    }

    private static List<ByteBuffer> wrap(List<byte[]> ids) {
        return ids.stream().map(ByteBuffer::wrap).toList();
    }
}
