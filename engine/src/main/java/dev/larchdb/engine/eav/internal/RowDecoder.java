package dev.larchdb.engine.eav.internal;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.function.Predicate;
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
        Decoding row = new Decoding(type, wanted);
        int lastSlot = bounded && wanted != null ? lastOf(wanted) : Integer.MAX_VALUE;
        do {
            boolean whole = row.test(cursor.read(in, prefix.length));
            if (whole) {
                more = row.slot < lastSlot && cursor.next();
            } else {
                in.reset(cursor.key(), prefix.length, cursor.length()).skip();
                StoredAttribute attribute = row.attribute();
                if (attribute != null) {
                    row.values[row.slot] = attribute.codec().decode(Run.chunked(keys, cursor, in));
                }
                more = row.slot < lastSlot && cursor.seek(Ranges.end(Arrays.copyOf(cursor.key(), in.position())));
            }
        } while (more && (bounded || Ranges.startsWith(cursor, prefix)));
        return finish(row, prefix, prefix.length);
    }

    /** Reads the run under a prefix, or returns null if there is none. */
    @Nullable
    Row decode(StoredEntity type, byte[] prefix, boolean @Nullable [] wanted) {
        try (Cursor cursor = Ranges.under(keys, prefix)) {
            return cursor.next() ? decode(type, prefix, cursor, true, wanted) : null;
        }
    }

    /** Reads the whole run at a spot, or returns null if there is none. */
    @Nullable
    Row decode(StoredEntity type, byte[] prefix, int length, Spot spot) {
        Decoding row = new Decoding(type, null);
        if (!spot.read(in, row)) {
            return decode(type, Arrays.copyOf(prefix, length), null);
        }
        return row.slot < 0 ? null : finish(row, prefix, length);
    }

    private Row finish(Decoding row, byte[] prefix, int length) {
        Object id = row.type.idCodec().read(in.reset(prefix, row.type.rowPrefix().length, length));
        return new Row(row.concrete, id, row.values);
    }

    /** The values so far. It takes one key after the other, and refuses one that is a chunk. */
    private static final class Decoding implements Predicate<KeyReader> {
        final StoredEntity type;
        final @Nullable Object[] values;
        StoredEntity concrete;
        int slot = -1;
        private final boolean @Nullable [] wanted;

        Decoding(StoredEntity type, boolean @Nullable [] wanted) {
            this.type = type;
            this.wanted = wanted;
            this.concrete = type.root();
            this.values = new Object[type.slots()];
        }

        @Override
        public boolean test(KeyReader in) {
            slot = (int) in.longValue();
            StoredAttribute attribute = attribute();
            if (slot == Run.TYPE_SLOT) {
                concrete = type.catalog().entity(in.longValue());
            } else if (in.peek() == Run.CHUNKED) {
                return false;
            } else if (attribute != null) {
                values[slot] = attribute.codec().read(in);
            }
            return true;
        }

        /** Returns the attribute of the last key, if it is wanted. */
        @Nullable
        StoredAttribute attribute() {
            StoredAttribute attribute = type.inSlot(slot);
            return (attribute != null && (wanted == null || wanted[slot])) ? attribute : null;
        }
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
