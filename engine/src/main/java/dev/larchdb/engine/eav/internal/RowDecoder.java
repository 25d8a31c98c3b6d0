package dev.larchdb.engine.eav.internal;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns the keys of a {@link Run} into a {@link Row}, straight from a cursor's bytes. */
final class RowDecoder {
    private final Keys keys;
    private final KeyReader in = new KeyReader(new byte[0]);
    private boolean more;

    RowDecoder(Keys keys) {
        this.keys = keys;
    }

    /**
     * Reads the run at whose first key the cursor stands, and leaves the cursor after it. A cursor that is bounded to
     * the run goes no further than the last wanted slot.
     */
    Row decode(StoredEntity type, byte[] prefix, Cursor cursor, boolean bounded, boolean @Nullable [] wanted) {
        Object id = type.idCodec().read(in.reset(prefix, type.rowPrefix().length, prefix.length));
        StoredEntity concrete = type.root();
        @Nullable Object[] values = new Object[type.slots()];
        int lastSlot = bounded && wanted != null ? lastOf(wanted) : Integer.MAX_VALUE;
        do {
            int slot = (int) cursor.read(in, prefix.length).longValue();
            StoredAttribute attribute = wanted == null || wanted[slot] ? type.inSlot(slot) : null;
            if (slot == Run.TYPE_SLOT) {
                concrete = type.catalog().entity(in.longValue());
            } else if (in.peek() == Run.CHUNKED) {
                in.reset(cursor.key(), prefix.length, cursor.length()).skip();
                if (attribute != null) {
                    values[slot] = attribute.codec().decode(Run.chunked(keys, cursor, in));
                }
                more = slot < lastSlot && cursor.seek(Ranges.end(Arrays.copyOf(cursor.key(), in.position())));
                continue;
            } else if (attribute != null) {
                values[slot] = attribute.codec().read(in);
            }
            more = slot < lastSlot && cursor.next();
        } while (more && (bounded || Ranges.startsWith(cursor, prefix)));
        return new Row(concrete, id, values);
    }

    /** Tells whether the last decoding left its cursor at a key. */
    boolean more() {
        return more;
    }

    private static int lastOf(boolean[] wanted) {
        int slot = wanted.length - 1;
        while (slot > 0 && !wanted[slot]) {
            slot--;
        }
        return slot;
    }
}
