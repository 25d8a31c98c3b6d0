package dev.larchdb.engine.git;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that give a directory's entries their order. They compare as text, so there is room before any of them
 * and between any two: 05 comes before 1, and 15 between 1 and 2.
 */
final class SortNumbers {
    private static final int MAX_DIGITS = 24;

    /** The room that a longer number at the end leaves, since rows that are appended have followers. */
    private static final int SPARE = 50;

    private SortNumbers() {}

    /** Keeps the given numbers as far as they ascend, and finds numbers for the other entries. */
    static List<String> complete(List<@Nullable String> given) {
        List<String> numbers = new ArrayList<>();
        String previous = null;
        for (int i = 0; i <= given.size(); i++) {
            String kept = i < given.size() && fits(given, i, previous) ? given.get(i) : null;
            if (kept != null || i == given.size()) {
                numbers.addAll(between(previous, kept, i - numbers.size()));
                if (numbers.size() < i) {
                    return between(null, null, given.size());
                } else if (kept != null) {
                    numbers.add(kept);
                    previous = kept;
                }
            }
        }
        return numbers;
    }

    /** Refuses a number that is too low, and one so high that it would cost those after it theirs. */
    private static boolean fits(List<@Nullable String> given, int index, @Nullable String previous) {
        String number = given.get(index);
        if (number == null || (previous != null && number.compareTo(previous) <= 0)) {
            return false;
        }
        String next = index + 1 < given.size() ? given.get(index + 1) : null;
        return next == null || number.compareTo(next) < 0 || (previous != null && next.compareTo(previous) <= 0);
    }

    /** Returns so many numbers between two, either of which may be absent; or none, if they would be too long. */
    private static List<String> between(@Nullable String after, @Nullable String before, int count) {
        int least = after != null ? after.length() : before != null ? before.length() : 1;
        for (int width = least; count > 0 && width <= MAX_DIGITS; width++) {
            BigInteger low = after == null ? BigInteger.ZERO : value(after, width);
            BigInteger span = (before == null ? BigInteger.TEN.pow(width) : value(before, width)).subtract(low);
            int spare = before == null && after != null && width > least ? SPARE : 0;
            if (span.compareTo(BigInteger.valueOf((long) count + spare)) > 0) {
                BigInteger step = before == null ? BigInteger.ONE : span.divide(BigInteger.valueOf(count + 1L));
                List<String> numbers = new ArrayList<>();
                for (BigInteger next = low.add(step); numbers.size() < count; next = next.add(step)) {
                    numbers.add("0".repeat(width - next.toString().length()) + next);
                }
                return numbers;
            }
        }
        return List.of();
    }

    private static BigInteger value(String number, int width) {
        return new BigInteger((number + "0".repeat(width)).substring(0, width));
    }
}
