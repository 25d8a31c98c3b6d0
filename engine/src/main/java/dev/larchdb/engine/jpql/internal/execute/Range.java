package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.internal.spill.Feed;
import org.jspecify.annotations.Nullable;

/** The rows that are wanted of a result: those after some, up to a limit. */
public record Range(long skip, long limit) {
    public static final Range ALL = new Range(0, Hits.UNLIMITED);

    public Range {
        if (skip < 0 || limit < 0) {
            throw new IllegalArgumentException(
                    "A query cannot skip or be limited to a negative number: " + Math.min(skip, limit) + ".");
        }
    }

    /** Returns how many rows, from the first, are needed. */
    public long reach() {
        return limit > Hits.UNLIMITED - skip ? Hits.UNLIMITED : skip + limit;
    }

    /** Returns a range of this one's rows. */
    public Range narrowedTo(Range inner) {
        long left = limit == Hits.UNLIMITED ? limit : Math.max(0, limit - inner.skip);
        return new Range(new Range(skip, inner.skip).reach(), Math.min(left, inner.limit));
    }

    RowSource applyTo(RowSource rows, boolean skipped) {
        if (equals(ALL)) {
            return rows;
        }
        return rows.then(this::toString, input -> new Feed<>() {
            private long toSkip = skipped ? 0 : skip;
            private long left = limit;

            @Override
            public @Nullable Object @Nullable [] next() {
                if (left == 0) {
                    return null;
                }
                while (toSkip > 0) {
                    toSkip = input.next() == null ? 0 : toSkip - 1;
                }
                left--;
                return input.next();
            }

            @Override
            public void close() {
                input.close();
            }
        });
    }

    @Override
    public String toString() {
        return ((skip == 0 ? "" : "skip " + skip) + (limit == Hits.UNLIMITED ? "" : " limit " + limit)).strip();
    }
}
