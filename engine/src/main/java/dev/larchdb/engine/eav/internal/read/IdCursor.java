package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ids that the keys under a prefix end with. */
public final class IdCursor implements Feed<Object> {
    private final Cursor cursor;
    private final int offset;
    private final boolean positioned;
    private final Codec codec;
    private final KeyReader in;

    /** Opens a cursor on keys that have a position before the id, or nothing between prefix and id. */
    IdCursor(Keys keys, byte[] prefix, boolean positioned, StoredType type) {
        this.cursor = Ranges.under(keys, prefix);
        this.offset = prefix.length;
        this.positioned = positioned;
        this.codec = type.idCodec();
        this.in = new KeyReader(prefix);
    }

    /** Returns the next id, or null after the last. */
    @Override
    public @Nullable Object next() {
        if (!cursor.next()) {
            return null;
        }
        cursor.read(in, offset);
        if (positioned) {
            in.longValue();
        }
        return codec.read(in);
    }

    /** Passes over ids in O(log n). */
    public IdCursor skip(long n) {
        if (n > 0) {
            cursor.skip(n);
        }
        return this;
    }

    /** Returns the remaining ids, and closes the cursor. */
    public List<Object> toList() {
        List<Object> ids = new ArrayList<>();
        for (Object id = next(); id != null; id = next()) {
            ids.add(id);
        }
        close();
        return ids;
    }

    /** Returns the remaining ids lazily. */
    public Stream<Object> stream() {
        return LazyStream.of(this::next).onClose(this::close);
    }

    @Override
    public void close() {
        cursor.close();
    }
}
