package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The entities of one leaf, decoded for loads by id. A row's values lie side by side, so that a load waits for main memory
 * once and not once for each attribute. Immutable values are shared by all loads, and the others are decoded for each.
 */
final class KeptRows implements Leaves.Decoded {
    /** Stands in the type's slot of a row that has chunks, may go on in the next leaf, or cannot be decoded. */
    private static final Object NOT_HERE = new Object();

    private static final long NO_FIRST_ID = Long.MIN_VALUE;

    /** A value that its holder could change. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Mutable(Codec codec, byte[] encoded) {}

    private final @Nullable Codec[] codecs;
    private final int size;

    /** Row after row, each by slot. */
    private final @Nullable Object[] values;

    private final byte[] ids;
    private final int[] idStarts;

    /** The first id, if they are whole numbers that count up by one. */
    private final long firstId;

    private final int weight;

    private KeptRows(Builder rows) {
        this.codecs = rows.codecs;
        this.size = rows.size;
        this.values = Arrays.copyOf(rows.values, size * codecs.length);
        this.ids = rows.ids.toBytes();
        this.idStarts = Arrays.copyOf(rows.idStarts, size + 1);
        this.firstId = rows.firstId;
        this.weight = (int) (96 + 4L * values.length + ids.length + 4L * size + rows.weight);
    }

    @Override
    public int weight() {
        return weight;
    }

    /** Returns the row of an id, which is also given encoded as part of a key, or a negative number. */
    int find(@Nullable Object id, byte[] key, int from, int to) {
        if (firstId != NO_FIRST_ID && id != null && isNumber(id)) {
            long number = ((Number) id).longValue();
            return number >= firstId && number <= firstId + (size - 1) ? (int) (number - firstId) : -1;
        }
        for (int low = 0, high = size; low < high; ) {
            int middle = (low + high) >>> 1;
            int order = Arrays.compareUnsigned(ids, idStarts[middle], idStarts[middle + 1], key, from, to);
            if (order == 0) {
                return middle;
            }
            low = order < 0 ? middle + 1 : low;
            high = order < 0 ? high : middle;
        }
        return -1;
    }

    /** Reads the two ends of a row's slots, so that the processor fetches them, and tells whether the row is whole here. */
    @SuppressWarnings("ReferenceEquality")
    boolean isWhole(int row) {
        int start = row * codecs.length;
        return values[start] != NOT_HERE && values[start + codecs.length - 1] != NOT_HERE;
    }

    /** Counts a row's values that are mutable. That reads each, so the processor fetches them. */
    int countMutable(int row) {
        int count = 0;
        for (int at = row * codecs.length + 1; at < (row + 1) * codecs.length; at++) {
            count += values[at] instanceof Mutable ? 1 : 0;
        }
        return count;
    }

    int countKeys(int row) {
        int count = 0;
        for (int at = row * codecs.length; at < (row + 1) * codecs.length; at++) {
            count += values[at] == null ? 0 : 1;
        }
        return count;
    }

    /** Returns a whole row, with mutable values of its own if it has so many. */
    Row row(int row, StoredType type, Object id, int mutable) {
        int start = row * codecs.length;
        StoredType concrete =
                values[start] instanceof Long number ? type.catalog().entity(number) : type.root();
        if (mutable == 0) {
            return Row.sharing(concrete, id, values, start);
        }
        @Nullable Object[] own = Arrays.copyOfRange(values, start, start + codecs.length);
        for (int slot = 0; slot < own.length; slot++) {
            if (own[slot] instanceof Mutable value) {
                own[slot] = value.codec.decode(value.encoded);
            }
        }
        return new Row(concrete, id, own);
    }

    private static boolean isNumber(Object id) {
        return id instanceof Long || id instanceof Integer;
    }

    /** Decodes the rows of a type's hierarchy. What another state of the schema has decoded does not suit it. */
    record Of(StoredType type) implements Leaves.Decoder<KeptRows> {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public @Nullable KeptRows reuse(Leaves.Decoded kept) {
            return kept instanceof KeptRows rows && rows.codecs == type.codecs() ? rows : null;
        }

        @Override
        public KeptRows decode(Leaves.Stretch keys, Leaves.@Nullable Decoded kept) {
            Builder rows = new Builder(type, keys.size());
            try {
                rows.addAll(keys);
            } catch (RuntimeException e) {
                // A bad key must fail only the load of its own entity, which all now go about the plain way.
                rows = new Builder(type, 0);
            }
            return new KeptRows(rows);
        }
    }

    private static final class Builder {
        private final StoredType type;
        private final @Nullable Codec[] codecs;
        private final KeyWriter ids = new KeyWriter();
        private final int[] idStarts;
        private final KeyReader in = new KeyReader(new byte[0]);
        private @Nullable Object[] values;
        private int size;
        private long firstId = NO_FIRST_ID;
        private long weight;

        Builder(StoredType type, int keys) {
            this.type = type;
            this.codecs = type.codecs();
            this.idStarts = new int[keys + 2];
            this.values = new Object[8 * codecs.length];
        }

        /** A row that begins in the leaf before is sought there, so the first one here needs no care. */
        void addAll(Leaves.Stretch keys) {
            int start = type.rowPrefix().length;
            int slot = 0;
            for (int i = 0; i < keys.size(); i++) {
                byte[] key = keys.key(i);
                int known = size == 0 ? 0 : idStarts[size] - idStarts[size - 1];
                boolean same = known > 0
                        && start + known <= keys.length()
                        && Arrays.equals(ids.buffer(), idStarts[size - 1], idStarts[size], key, start, start + known);
                in.reset(key, same ? start + known : start, keys.length());
                if (!same) {
                    beginRow(type.idCodec().read(in));
                    idStarts[size] = ids.raw(key, start, in.position()).length();
                }
                slot = (int) in.longValue();
                take((size - 1) * codecs.length, slot);
            }
            if (size > 0 && keys.endsLeaf() && slot < codecs.length - 1) {
                values[(size - 1) * codecs.length] = NOT_HERE;
            }
        }

        private void beginRow(Object id) {
            long number = isNumber(id) ? ((Number) id).longValue() : NO_FIRST_ID;
            firstId = size == 0 || (firstId != NO_FIRST_ID && number == firstId + size) ? number - size : NO_FIRST_ID;
            if (++size * codecs.length > values.length) {
                values = Arrays.copyOf(values, 2 * values.length);
            }
        }

        private void take(int row, int slot) {
            Codec codec = slot < codecs.length ? codecs[slot] : null;
            if (slot == StoredType.TYPE_SLOT) {
                values[row] = in.longValue();
            } else if (in.peek() == EncodedRow.CHUNKED) {
                values[row] = NOT_HERE;
            } else if (codec != null && Values.isImmutable(codec.type())) {
                Object value = codec.read(in);
                values[row + slot] = value;
                weight += ValueForm.weighValue(value);
            } else if (codec != null) {
                byte[] encoded = in.rest();
                values[row + slot] = new Mutable(codec, encoded);
                weight += 24 + ValueForm.weighValue(encoded);
            }
        }
    }
}
