package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.ScalarCodec;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Spot;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the keys of one entity: into a {@link Row}, from what their page keeps or straight from its bytes, or into an {@link EncodedRow}. */
final class RowDecoder {
    private static final byte[] NOTHING = {};

    private final Keys keys;
    private final KeyReader in = new KeyReader(NOTHING);
    private boolean more;

    RowDecoder(Keys keys) {
        this.keys = keys;
    }

    /** Reads the whole row at a spot, or returns null if there is none. A caller that has the id spares decoding it. */
    @Nullable
    Row decode(StoredType type, byte[] prefix, int length, Spot spot, @Nullable Object id) {
        KeptRows kept = spot.decoded(type.rowPrefix(), new KeptRows.Of(type));
        int row = kept == null ? -1 : kept.find(id, prefix, type.rowPrefix().length, length);
        if (kept == null || row < 0 || !kept.isWhole(row)) {
            return fromKeys(type, prefix, length, spot, id);
        }
        spot.countAsRead(kept.countKeys(row));
        return kept.row(row, type, id(type, prefix, length, id), kept.countMutable(row));
    }

    /** Reads whole rows, and takes each step for all of them before the next, so that they wait for main memory together. */
    @Nullable
    Row[] decodeAll(StoredType type, byte[][] prefixes, List<Object> ids) {
        Spot[] spots = keys.spots(prefixes);
        KeptRows.Of decoder = new KeptRows.Of(type);
        @Nullable KeptRows[] kept = new KeptRows[spots.length];
        for (int i = 0; i < spots.length; i++) {
            kept[i] = spots[i].decoded(type.rowPrefix(), decoder);
        }
        int[] places = new int[spots.length];
        for (int i = 0; i < spots.length; i++) {
            KeptRows leaf = kept[i];
            places[i] =
                    leaf == null ? -1 : leaf.find(ids.get(i), prefixes[i], type.rowPrefix().length, prefixes[i].length);
        }
        for (int i = 0; i < spots.length; i++) {
            KeptRows leaf = kept[i];
            if (leaf != null && (places[i] < 0 || !leaf.isWhole(places[i]))) {
                kept[i] = null;
            }
        }
        int[] mutable = new int[spots.length];
        for (int i = 0; i < spots.length; i++) {
            KeptRows leaf = kept[i];
            mutable[i] = leaf == null ? 0 : leaf.countMutable(places[i]);
        }
        @Nullable Row[] rows = new Row[spots.length];
        for (int i = 0; i < rows.length; i++) {
            KeptRows leaf = kept[i];
            if (leaf != null) {
                spots[i].countAsRead(leaf.countKeys(places[i]));
                rows[i] = leaf.row(places[i], type, id(type, prefixes[i], prefixes[i].length, ids.get(i)), mutable[i]);
            }
        }
        for (int i = 0; i < rows.length; i++) {
            if (rows[i] == null) {
                rows[i] = fromKeys(type, prefixes[i], prefixes[i].length, spots[i], ids.get(i));
            }
        }
        return rows;
    }

    /** Reads some slots of the row under a prefix and no key after the last of them, or returns null if there is none. */
    @Nullable
    Row decode(StoredType type, byte[] prefix, boolean[] wanted) {
        Decoding row = new Decoding(type, wanted, false);
        return read(row, prefix, lastOf(wanted)) ? finish(row, prefix) : null;
    }

    /** Reads the row at whose first key a cursor stands, and leaves the cursor after it. */
    Row decode(StoredType type, byte[] prefix, Cursor cursor, boolean @Nullable [] wanted) {
        Decoding row = new Decoding(type, wanted, false);
        walk(row, prefix, cursor, false, Integer.MAX_VALUE);
        return finish(row, prefix);
    }

    /** Reads the row under a prefix without decoding its values, or returns null if there is none. */
    @Nullable
    EncodedRow encoded(StoredType type, byte[] id, byte[] prefix) {
        Decoding row = new Decoding(type, null, true);
        return read(row, prefix, prefix.length, keys.spot(prefix, prefix.length))
                ? new EncodedRow(row.concrete, id, Arrays.copyOf(row.values, row.values.length, byte[][].class))
                : null;
    }

    /** Tells whether the last decoding left its cursor at a key. */
    boolean more() {
        return more;
    }

    private @Nullable Row fromKeys(StoredType type, byte[] prefix, int length, Spot spot, @Nullable Object id) {
        Decoding row = new Decoding(type, null, false);
        return read(row, prefix, length, spot) ? new Row(row.concrete, id(type, prefix, length, id), row.values) : null;
    }

    /** A spot gives up on a row that has chunks or goes on in another page. Reading a key twice does no harm. */
    private boolean read(Decoding row, byte[] prefix, int length, Spot spot) {
        return spot.read(in, row) ? row.slot >= 0 : read(row, Arrays.copyOf(prefix, length), Integer.MAX_VALUE);
    }

    private boolean read(Decoding row, byte[] prefix, int lastSlot) {
        try (Cursor cursor = Ranges.under(keys, prefix)) {
            boolean found = cursor.next();
            if (found) {
                walk(row, prefix, cursor, true, lastSlot);
            }
            return found;
        }
    }

    private void walk(Decoding row, byte[] prefix, Cursor cursor, boolean bounded, int lastSlot) {
        do {
            if (row.test(cursor.read(in, prefix.length))) {
                more = row.slot < lastSlot && cursor.next();
            } else {
                in.reset(cursor.key(), prefix.length, cursor.length()).skip();
                int end = in.position();
                if (row.wants()) {
                    byte[] value = new Chunks(Arrays.copyOf(cursor.key(), end + 1)).read(keys);
                    row.takeJoined(Objects.requireNonNull(value));
                }
                more = row.slot < lastSlot && cursor.seek(Ranges.end(Arrays.copyOf(cursor.key(), end)));
            }
        } while (more && (bounded || Ranges.startsWith(cursor, prefix)));
    }

    private Row finish(Decoding row, byte[] prefix) {
        return new Row(row.concrete, id(row.type, prefix, prefix.length, null), row.values);
    }

    private Object id(StoredType type, byte[] prefix, int length, @Nullable Object given) {
        return given != null && type.idCodec() instanceof ScalarCodec scalar
                ? scalar.canonical(given)
                : type.idCodec().read(in.reset(prefix, type.rowPrefix().length, length));
    }

    private static int lastOf(boolean[] wanted) {
        int slot = wanted.length - 1;
        while (slot > 0 && !wanted[slot]) {
            slot--;
        }
        return slot;
    }

    /** The values so far. It takes one key after the other, and refuses one that is a chunk. */
    private static final class Decoding implements Predicate<KeyReader> {
        final StoredType type;
        final @Nullable Object[] values;
        StoredType concrete;
        int slot = -1;
        private final @Nullable Codec[] codecs;
        private final boolean @Nullable [] wanted;
        private final boolean encoded;

        Decoding(StoredType type, boolean @Nullable [] wanted, boolean encoded) {
            this.type = type;
            this.codecs = type.codecs();
            this.wanted = wanted;
            this.encoded = encoded;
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
            } else if (encoded) {
                values[slot] = in.rest();
            } else if (codec != null) {
                values[slot] = codec.read(in);
            }
            return true;
        }

        /** Tells whether the value of the last key is wanted. */
        boolean wants() {
            return encoded || codec() != null;
        }

        /** Takes the joined chunks of that value. */
        void takeJoined(byte[] value) {
            values[slot] = encoded ? value : Objects.requireNonNull(codec()).decode(value);
        }

        private @Nullable Codec codec() {
            return (slot >= 0 && slot < codecs.length && (wanted == null || wanted[slot])) ? codecs[slot] : null;
        }
    }
}
