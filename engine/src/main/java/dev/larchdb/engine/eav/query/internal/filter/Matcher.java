package dev.larchdb.engine.eav.query.internal.filter;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A test of one value. The planner reads the kinds that it knows as ranges of an index. */
public sealed interface Matcher extends Predicate<@Nullable Object> {
    /** Returns the test for the values that are present and fail this one. */
    default Matcher opposite() {
        return new Other(value -> value != null && !test(value));
    }

    /** A value in one of some intervals, which are in order and do not overlap. */
    record Within(List<Interval> intervals) implements Matcher {
        public static final Matcher NOTHING = new Within(List.of());
        public static final Matcher PRESENT = new Within(List.of(Interval.ALL));

        public static Matcher of(@Nullable Interval interval) {
            return interval == null ? NOTHING : new Within(List.of(interval));
        }

        /** Returns the test for those of some arguments that a field can hold. */
        public static Matcher oneOf(List<? extends @Nullable Object> arguments, Field field, boolean fold) {
            List<Object> values = new ArrayList<>(arguments.size());
            for (Object argument : arguments) {
                Operand operand = argument == null ? null : Operand.of(argument, field, fold);
                if (operand != null && operand.side() == 0 && operand.value() != null) {
                    values.add(operand.value());
                }
            }
            if (values.size() == 1) {
                return new Within(List.of(Interval.point(values.get(0))));
            }
            values.sort(Values::compare);
            List<Interval> points = new ArrayList<>(values.size());
            for (int i = 0; i < values.size(); i++) {
                if (i == 0 || Values.compare(values.get(i - 1), values.get(i)) != 0) {
                    points.add(Interval.point(values.get(i)));
                }
            }
            return new Within(points);
        }

        @Override
        public boolean test(@Nullable Object value) {
            int low = 0;
            int high = value == null ? -1 : intervals.size() - 1;
            while (value != null && low <= high) {
                int middle = (low + high) >>> 1;
                int side = intervals.get(middle).locate(value);
                if (side == 0) {
                    return true;
                } else if (side < 0) {
                    high = middle - 1;
                } else {
                    low = middle + 1;
                }
            }
            return false;
        }

        @Override
        public Matcher opposite() {
            List<Interval> gaps = new ArrayList<>();
            Interval rest = Interval.ALL;
            for (Interval interval : intervals) {
                if (interval.low() != null) {
                    gaps.add(new Interval(rest.low(), rest.withLow(), interval.low(), !interval.withLow()));
                }
                if (interval.high() == null) {
                    return new Within(gaps);
                }
                rest = new Interval(interval.high(), !interval.withHigh(), null, false);
            }
            gaps.add(rest);
            return new Within(gaps);
        }

        /** Returns the values that pass if they are single ones, and else null. */
        @Nullable
        List<Object> points() {
            List<Object> points = new ArrayList<>(intervals.size());
            for (Interval interval : intervals) {
                if (interval.low() == null || !interval.isPoint()) {
                    return null;
                }
                points.add(interval.low());
            }
            return points;
        }
    }

    record Missing() implements Matcher {
        @Override
        public boolean test(@Nullable Object value) {
            return value == null;
        }

        @Override
        public Matcher opposite() {
            return Within.PRESENT;
        }
    }

    record Text(TextPattern pattern) implements Matcher {
        @Override
        public boolean test(@Nullable Object value) {
            return value instanceof String text && pattern.matches(text);
        }
    }

    /** A test that no range of an index stands for. */
    record Other(Predicate<@Nullable Object> predicate) implements Matcher {
        public static Matcher withoutMembers() {
            return new Other(value -> value == null
                    || (value instanceof Collection<?> members && members.isEmpty())
                    || (value instanceof Map<?, ?> entries && entries.isEmpty()));
        }

        public static Matcher matching(Pattern regex, Field field) {
            return new Other(value -> {
                try {
                    return value instanceof String text && regex.matcher(text).matches();
                } catch (StackOverflowError e) {
                    throw new IllegalArgumentException(
                            "The regular expression " + Display.value(regex.pattern())
                                    + " recurses too deeply on a value of " + field
                                    + ". Repeat a character class, not a group.",
                            e);
                }
            });
        }

        @Override
        public boolean test(@Nullable Object value) {
            return predicate.test(value);
        }
    }
}
