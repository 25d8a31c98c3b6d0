package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The keys from one, included, to another. Lists of spans are in ascending order and do not overlap. */
@SuppressWarnings("ArrayRecordComponent")
public record Span(byte[] from, byte[] to) {
    private static final byte[] FIRST = {};
    private static final byte[] LAST = Ranges.end(FIRST);

    /** Returns the keys that go on from these whole components. */
    public static Span under(byte[] prefix) {
        return new Span(prefix, Ranges.end(prefix));
    }

    public static Span startingAt(byte[] key) {
        return new Span(key, LAST);
    }

    public static Span before(byte[] key) {
        return new Span(FIRST, key);
    }

    public Span behind(byte[] prefix) {
        return new Span(Ranges.join(prefix, from), Ranges.join(prefix, to));
    }

    /** Returns the parts of some spans that lie in this one. */
    public List<Span> clip(List<Span> spans) {
        return intersect(spans, List.of(this));
    }

    /** Returns the parts of some spans that lie outside this one. */
    public List<Span> cutOutOf(List<Span> spans) {
        return intersect(spans, List.of(before(from), startingAt(to)));
    }

    public static List<Span> intersect(List<Span> some, List<Span> others) {
        List<Span> shared = new ArrayList<>();
        int i = 0;
        int j = 0;
        while (i < some.size() && j < others.size()) {
            Span a = some.get(i);
            Span b = others.get(j);
            boolean aEndsFirst = less(a.to, b.to);
            Span both = new Span(less(a.from, b.from) ? b.from : a.from, aEndsFirst ? a.to : b.to);
            if (less(both.from, both.to)) {
                shared.add(both);
            }
            if (aEndsFirst) {
                i++;
            } else {
                j++;
            }
        }
        return shared;
    }

    /** Puts any spans in order, and joins those that overlap. */
    public static List<Span> union(List<Span> spans) {
        spans.sort((a, b) -> Arrays.compareUnsigned(a.from, b.from));
        List<Span> joined = new ArrayList<>(spans.size());
        for (Span span : spans) {
            Span last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last != null && less(span.from, last.to)) {
                joined.set(joined.size() - 1, new Span(last.from, less(last.to, span.to) ? span.to : last.to));
            } else if (less(span.from, span.to)) {
                joined.add(span);
            }
        }
        return joined;
    }

    public static long count(Keys keys, List<Span> spans) {
        long count = 0;
        for (Span span : spans) {
            count += keys.count(span.from, span.to);
        }
        return count;
    }

    private static boolean less(byte[] a, byte[] b) {
        return Arrays.compareUnsigned(a, b) < 0;
    }
}
