package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.ScalarCodec;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns the keys of a {@link EncodedRow} into a {@link Row}, straight from a cursor's bytes. */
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
    Row decode(StoredType type, byte[] prefix, Cursor cursor, boolean bounded, boolean @Nullable [] wanted) {
        Decoding row = new Decoding(type, wanted);
        int lastSlot = bounded && wanted != null ? lastOf(wanted) : Integer.MAX_VALUE;
        do {
            boolean whole = row.test(cursor.read(in, prefix.length));
            if (whole) {
                more = row.slot < lastSlot && cursor.next();
            } else {
                in.reset(cursor.key(), prefix.length, cursor.length()).skip();
                Codec codec = row.codec();
                if (codec != null) {
                    row.values[row.slot] = codec.decode(EncodedRow.chunked(keys, cursor, in));
                }
                more = row.slot < lastSlot && cursor.seek(Ranges.end(Arrays.copyOf(cursor.key(), in.position())));
            }
        } while (more && (bounded || Ranges.startsWith(cursor, prefix)));
        return finish(row, prefix, prefix.length);
    }

    /** Reads the run under a prefix, or returns null if there is none. */
    @Nullable
    Row decode(StoredType type, byte[] prefix, boolean @Nullable [] wanted) {
        try (Cursor cursor = Ranges.under(keys, prefix)) {
            return cursor.next() ? decode(type, prefix, cursor, true, wanted) : null;
        }
    }

    /** Reads the whole run at a spot, or returns null if there is none. A caller that has the id spares decoding it. */
    @Nullable
    Row decode(StoredType type, byte[] prefix, int length, Spot spot, @Nullable Object id) {
        Decoding row = new Decoding(type, null);
        if (!spot.read(in, row)) {
            return decode(type, Arrays.copyOf(prefix, length), null);
        }
        if (row.slot < 0) {
            return null;
        }
        return id != null && type.idCodec() instanceof ScalarCodec scalar
                ? new Row(row.concrete, scalar.canonical(id), row.values)
                : finish(row, prefix, length);
    }

    private Row finish(Decoding row, byte[] prefix, int length) {
        Object id = row.type.idCodec().read(in.reset(prefix, row.type.rowPrefix().length, length));
        return new Row(row.concrete, id, row.values);
    }

    /** The values so far. It takes one key after the other, and refuses one that is a chunk. */
    private static final class Decoding implements Predicate<KeyReader> {
        final StoredType type;
        final @Nullable Object[] values;
        StoredType concrete;
        int slot = -1;
        private final @Nullable Codec[] codecs;
        private final boolean @Nullable [] wanted;

        Decoding(StoredType type, boolean @Nullable [] wanted) {
            this.type = type;
            this.codecs = type.codecs();
            this.wanted = wanted;
            this.concrete = type.root();
            this.values = new Object[type.slots()];
        }

        @Override
        public boolean test(KeyReader in) {
            slot = (int) in.longValue();
            Codec codec = codec();
            if (slot == StoredType.TYPE_SLOT) {
                concrete = type.catalog().entity(in.longValue());
            } else if (in.peek() == EncodedRow.CHUNKED) {
                return false;
            } else if (codec != null) {
                values[slot] = codec.read(in);
            }
            return true;
        }

        /** Returns the codec of the last key, if its value is wanted. */
        @Nullable
        Codec codec() {
            return (slot >= 0 && slot < codecs.length && (wanted == null || wanted[slot])) ? codecs[slot] : null;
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
