package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.internal.space.Cursor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entities whose ids end the keys of some spans: entries of an index, of an extent or of a link. */
public final class KeyHits implements Hits {
    private final QueryContext run;
    private final WantedSlots shape;
    private final SpanCursor keys;
    private final int idOffset;
    private final @Nullable StoredIndex index;

    private KeyHits(QueryContext run, WantedSlots shape, SpanCursor keys, int idOffset, @Nullable StoredIndex index) {
        this.run = run;
        this.shape = shape;
        this.keys = keys;
        this.idOffset = idOffset;
        this.index = index;
    }

    /** Reads the entries of an index in its own order. */
    public static Hits inIndexOrder(QueryContext run, WantedSlots shape, StoredIndex index, List<Span> spans) {
        return new KeyHits(run, shape, new SpanCursor(run.keys(), spans, false), 0, index);
    }

    /** Reads keys that are a prefix and an id, in the direction and from the position of an order by id. */
    public static Hits inIdOrder(QueryContext run, WantedSlots shape, byte[] prefix, List<Span> spans, Ordering byId) {
        Span passed = byId.passedUnder(prefix);
        List<Span> ahead = passed == null ? spans : passed.cutOutOf(spans);
        return new KeyHits(run, shape, new SpanCursor(run.keys(), ahead, byId.idDescending()), prefix.length, null);
    }

    public static Hits under(QueryContext run, WantedSlots shape, byte[] prefix, Ordering byId) {
        return inIdOrder(run, shape, prefix, List.of(Span.under(prefix)), byId);
    }

    public static Hit at(QueryContext run, WantedSlots shape, Cursor entry, int idOffset) {
        return new Hit(run, shape, shape.type().idCodec().read(entry.read(run.entry, idOffset)));
    }

    @Override
    public @Nullable Hit next() {
        Cursor entry = keys.next();
        if (entry == null) {
            return null;
        }
        return at(run, shape, entry, index == null ? idOffset : index.idOffset(entry.key(), entry.length()));
    }

    @Override
    public void skip(long count) {
        keys.skip(count);
    }

    @Override
    public void close() {
        keys.close();
    }
}
