package dev.larchdb.engine.eav.query;

import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Entities that are found one at a time. Closing it tells a transaction how far its ranges were really read. */
interface Hits extends AutoCloseable {
    /** Returns the next entity, or null at the end. */
    @Nullable
    Hit next();

    /** Passes over entities. It may be called once, before {@link #next()}. */
    default void skip(long count) {
        long left = count;
        while (left > 0 && next() != null) {
            left--;
        }
    }

    @Override
    default void close() {}

    static Hits of(List<Hit> hits) {
        Iterator<Hit> each = hits.iterator();
        return () -> each.hasNext() ? each.next() : null;
    }

    default Hits keeping(Predicate<Hit> test) {
        Hits source = this;
        return new Hits() {
            @Override
            public @Nullable Hit next() {
                Hit hit = source.next();
                while (hit != null && !test.test(hit)) {
                    hit = source.next();
                }
                return hit;
            }

            @Override
            public void close() {
                source.close();
            }
        };
    }

    /** Counts what is left, and closes. */
    default long count() {
        try (Hits all = this) {
            long count = 0;
            while (all.next() != null) {
                count++;
            }
            return count;
        }
    }
}
