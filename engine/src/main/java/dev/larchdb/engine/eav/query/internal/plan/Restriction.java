package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.filter.Interval;
import dev.larchdb.engine.eav.query.internal.filter.Matcher;
import dev.larchdb.engine.eav.query.internal.filter.TextPattern;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.scan.Span;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that one column of a key can have if some tests are to pass.
 *
 * @param points whether each span is one whole value, so that the next column is in order within it
 * @param tests the tests that narrowed the spans
 * @param settled those of them that every key in the spans passes; the others must be checked against the row
 */
record Restriction(List<Span> spans, boolean points, List<Filter> tests, List<Filter> settled) {
    static final Span NULL = Span.under(new KeyWriter().nullValue().toBytes());
    static final Span NOT_NULL = Span.startingAt(NULL.to());
    static final List<Span> EVERYTHING = List.of(Span.under(new byte[0]));

    /** Writes a bound, and tells whether it is whole. */
    private interface Encoder {
        boolean write(KeyWriter out, Object value, boolean point);
    }

    /** Returns what the filters make of a column, or null if none of them narrows it. */
    static @Nullable Restriction onColumn(List<Filter> filters, Field field, IndexColumn column) {
        Restriction all = null;
        for (Filter filter : filters) {
            if (filter instanceof Filter.Test test && test.field().isSameAs(field)) {
                Restriction one = onColumn(test, column);
                // Different elements of a collection may pass different tests, so only one test can narrow it.
                if (one != null && (all == null || (field.many() && one.points && !all.points))) {
                    all = one;
                } else if (one != null && all != null && !field.many()) {
                    all = all.and(one);
                }
            }
        }
        return all;
    }

    static @Nullable Restriction onId(List<Filter> filters, EntityScope scope) {
        Restriction all = null;
        for (Filter filter : filters) {
            if (filter instanceof Filter.Test test && test.field().isId() && !test.fold()) {
                Restriction one = onId(test, scope);
                all = one == null ? all : all == null ? one : all.and(one);
            }
        }
        return all;
    }

    private Restriction and(Restriction other) {
        return new Restriction(
                Span.intersect(spans, other.spans),
                points || other.points,
                joined(tests, other.tests),
                joined(settled, other.settled));
    }

    private static @Nullable Restriction onColumn(Filter.Test test, IndexColumn column) {
        boolean sameCase = test.fold() == (column.ignoreCase() && Values.isText(column.type()));
        if (test.matcher() instanceof Matcher.Missing) {
            return test.field().many() ? null : of(test, List.of(NULL), true, true);
        }
        if (test.matcher().equals(Matcher.Within.PRESENT)) {
            return of(test, List.of(NOT_NULL), false, true);
        }
        if (test.fold() && !sameCase) {
            return null;
        }
        if (test.matcher() instanceof Matcher.Text text) {
            return onStart(test, text.pattern(), column, sameCase);
        }
        List<Object> points = test.points();
        boolean mixed = column.type() == ValueType.Scalar.ANY || column.type() instanceof ValueType.ListOf;
        boolean usable = mixed
                ? points != null && points.stream().allMatch(String.class::isInstance)
                : points != null || (sameCase && Values.isOrdered(column.type()));
        if (!usable || !(test.matcher() instanceof Matcher.Within within)) {
            return null;
        }
        Encoder encoder = (out, value, point) -> point ? column.append(out, value) : column.appendBound(out, value);
        return onIntervals(test, within.intervals(), encoder, sameCase);
    }

    private static @Nullable Restriction onId(Filter.Test test, EntityScope scope) {
        Encoder encoder = (out, value, point) -> {
            scope.type().idCodec().write(out, value);
            return true;
        };
        List<Object> ids = scope.storable(test.points());
        if (ids != null) {
            return onIntervals(test, ids.stream().map(Interval::point).toList(), encoder, true);
        }
        ValueType type = scope.id().type();
        return test.matcher() instanceof Matcher.Within within && Values.isOrdered(type) && type != ValueType.Scalar.ANY
                ? onIntervals(test, within.intervals(), encoder, true)
                : null;
    }

    private static @Nullable Restriction onStart(
            Filter.Test test, TextPattern pattern, IndexColumn column, boolean sameCase) {
        String start = pattern.start();
        if (start.isEmpty() || column.type() != ValueType.Scalar.STRING) {
            return null;
        }
        KeyWriter out = new KeyWriter();
        boolean whole = column.appendStart(out, start);
        byte[] bytes = out.toBytes();
        Span span = new Span(bytes, Ranges.afterAllStartingWith(bytes));
        return of(test, List.of(span), false, whole && sameCase && pattern.matchesAllStarts());
    }

    private static @Nullable Restriction onIntervals(
            Filter.Test test, List<Interval> intervals, Encoder encoder, boolean exact) {
        List<Span> spans = new ArrayList<>(intervals.size());
        KeyWriter out = new KeyWriter();
        boolean points = true;
        boolean whole = true;
        try {
            for (Interval interval : intervals) {
                byte[] from = NOT_NULL.from();
                byte[] to = NOT_NULL.to();
                if (interval.low() != null) {
                    boolean uncut = encoder.write(out.truncate(0), interval.low(), interval.isPoint());
                    from = interval.withLow() || !uncut ? out.toBytes() : out.toUpperBound();
                    whole &= uncut;
                }
                if (interval.isPoint()) {
                    to = out.toUpperBound();
                } else if (interval.high() != null) {
                    boolean uncut = encoder.write(out.truncate(0), interval.high(), false);
                    to = !uncut
                            ? Ranges.afterAllStartingWith(out.toBytes())
                            : interval.withHigh() ? out.toUpperBound() : out.toBytes();
                    whole &= uncut;
                }
                points &= interval.isPoint();
                spans.add(new Span(from, to));
            }
        } catch (IllegalArgumentException e) {
            // A bound that could never be stored, such as an unknown enum constant, has no bytes but can be compared.
            return null;
        }
        return of(test, spans.size() > 1 ? Span.union(spans) : spans, points, exact && whole);
    }

    private static Restriction of(Filter test, List<Span> spans, boolean points, boolean exact) {
        List<Filter> tests = List.of(test);
        return new Restriction(spans, points, tests, exact ? tests : List.of());
    }

    static List<Filter> joined(List<Filter> some, List<Filter> others) {
        if (some.isEmpty()) {
            return others;
        }
        List<Filter> all = new ArrayList<>(some);
        all.addAll(others);
        return all;
    }
}
