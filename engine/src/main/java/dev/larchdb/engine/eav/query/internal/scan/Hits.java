package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.internal.spill.Feed;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Entities that are found one at a time. Closing it tells a transaction how far its ranges were really read. */
public interface Hits extends Feed<Hit> {
    /** Stands for all, where a number of entities is asked for. */
    long UNLIMITED = Long.MAX_VALUE;

    /** Passes over entities. It may be called once, before {@link #next()}. */
    default void skip(long count) {
        long left = count;
        while (left > 0 && next() != null) {
            left--;
        }
    }

    /** Says that the caller is done with each entity when it asks for the next, so that one object may stand for all. */
    default Hits fleeting() {
        return this;
    }

    static Hits of(List<Hit> hits) {
        Iterator<Hit> each = hits.iterator();
        return () -> each.hasNext() ? each.next() : null;
    }

    static Hits from(Feed<Hit> hits) {
        return new Hits() {
            @Override
            public @Nullable Hit next() {
                return hits.next();
            }

            @Override
            public void close() {
                hits.close();
            }
        };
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
            public Hits fleeting() {
                source.fleeting();
                return this;
            }

            @Override
            public void close() {
                source.close();
            }
        };
    }

    /** Counts what is left, and closes. */
    default long count() {
        try (Hits all = fleeting()) {
            long count = 0;
            while (all.next() != null) {
                count++;
            }
            return count;
        }
    }
}
