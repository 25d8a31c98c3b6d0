package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks the keys of several spans in one direction. */
public final class SpanCursor implements AutoCloseable {
    private final Keys keys;
    private final List<Span> spans;
    private final boolean descending;
    private int opened;
    private long toSkip;
    private @Nullable Cursor cursor;

    public SpanCursor(Keys keys, List<Span> spans, boolean descending) {
        this.keys = keys;
        this.spans = spans;
        this.descending = descending;
    }

    /** Passes over keys by their counts, before the first move. */
    public void skip(long count) {
        toSkip = count;
        while (toSkip > 0 && opened < spans.size() - 1) {
            long size = keys.count(span().from(), span().to());
            if (size > toSkip) {
                return;
            }
            toSkip -= size;
            opened++;
        }
    }

    /** Returns a cursor that is on the next key, or null at the end. */
    public @Nullable Cursor next() {
        while (true) {
            if (cursor == null) {
                if (opened == spans.size()) {
                    return null;
                }
                Span span = span();
                opened++;
                cursor = descending ? keys.descending(span.from(), span.to()) : keys.ascending(span.from(), span.to());
            }
            boolean found = toSkip == 0 ? cursor.next() : cursor.skip(toSkip) && cursor.next();
            toSkip = 0;
            if (found) {
                return cursor;
            }
            close();
        }
    }

    @Override
    public void close() {
        if (cursor != null) {
            cursor.close();
            cursor = null;
        }
    }

    private Span span() {
        return spans.get(descending ? spans.size() - 1 - opened : opened);
    }
}
