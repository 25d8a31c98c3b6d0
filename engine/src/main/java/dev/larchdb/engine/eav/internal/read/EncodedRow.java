package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys that hold one entity's own values, still encoded. Each starts with {@code ROW, root type, id}.
 *
 * <pre>
 * 0, type              for a subtype, or where there is no other key: an entity exists if and only if its run does
 * slot, value          each value that is not null
 * slot, BF, chunks     the same, for a value longer than a chunk
 * </pre>
 */
public final class EncodedRow {
    static final int CHUNKED = 0xBF;

    private final StoredType type;
    private final byte[] id;
    private final byte[][] values;

    private EncodedRow(StoredType type, byte[] id, byte[][] values) {
        this.type = type;
        this.id = id;
        this.values = values;
    }

    public static EncodedRow empty(StoredType type, byte[] id) {
        return new EncodedRow(type, id, new byte[type.slots()][]);
    }

    /** Reads the entity that has an id in the type's hierarchy, whatever its own type. */
    public static @Nullable EncodedRow read(Keys keys, StoredType type, byte[] id) {
        byte[] prefix = Ranges.join(type.rowPrefix(), id);
        return read(keys, type, id, prefix.length, Ranges.under(keys, prefix));
    }

    /** Reads an entity so that any other write of its values conflicts with this transaction. */
    public static @Nullable EncodedRow readForChange(KeyEditor editor, StoredType type, byte[] id) {
        byte[] prefix = Ranges.join(type.rowPrefix(), id);
        return read(editor, type, id, prefix.length, Ranges.guarded(editor, prefix));
    }

    private static @Nullable EncodedRow read(Keys keys, StoredType type, byte[] id, int prefixLength, Cursor cursor) {
        try (cursor) {
            if (!cursor.next()) {
                return null;
            }
            StoredType concrete = type.root();
            byte[][] values = new byte[type.slots()][];
            KeyReader in = new KeyReader(id);
            do {
                int slot = (int)
                        in.reset(cursor.key(), prefixLength, cursor.length()).longValue();
                if (slot == StoredType.TYPE_SLOT) {
                    concrete = type.catalog().entity(in.longValue());
                } else if (in.peek() != CHUNKED) {
                    values[slot] = Ranges.rest(cursor, in.position());
                } else if (values[slot] == null) {
                    values[slot] = chunked(keys, cursor, in);
                }
            } while (cursor.next());
            return new EncodedRow(concrete, id, values);
        }
    }

    /** Reads each entity of a type and its subtypes. */
    public static void forEach(Keys keys, StoredType type, Consumer<EncodedRow> action) {
        try (Cursor ids = Ranges.under(keys, type.extentPrefix())) {
            while (ids.next()) {
                EncodedRow run = read(keys, type, Ranges.rest(ids, type.extentPrefix().length));
                if (run != null) {
                    action.accept(run);
                }
            }
        }
    }

    /** Joins the chunks of the value at whose first key a cursor stands, with the reader just after the slot. */
    static byte[] chunked(Keys keys, Cursor cursor, KeyReader in) {
        return Objects.requireNonNull(new Chunks(Arrays.copyOf(cursor.key(), in.position() + 1)).read(keys));
    }

    /** Writes the keys in which two states of an entity differ, where null stands for its absence. */
    public static void write(
            KeyEditor editor,
            KeyWriter key,
            StoredType type,
            byte[] id,
            @Nullable EncodedRow before,
            @Nullable EncodedRow after) {
        int prefix = key.truncate(0).raw(type.rowPrefix()).raw(id).length();
        for (int slot = 0; slot < type.slots(); slot++) {
            byte[] old = before == null ? null : before.stored(slot);
            byte[] wanted = after == null ? null : after.stored(slot);
            if (!Arrays.equals(old, wanted)) {
                replace(editor, key.truncate(prefix).longValue(slot), old, wanted);
            }
        }
    }

    public StoredType type() {
        return type;
    }

    public byte[] id() {
        return id;
    }

    public byte @Nullable [] get(int slot) {
        return values[slot];
    }

    @SuppressWarnings("NullAway") // The elements may be null.
    public void set(int slot, byte @Nullable [] value) {
        values[slot] = value;
    }

    public @Nullable Object value(StoredAttribute attribute) {
        byte[] encoded = get(attribute.slot());
        return encoded == null ? null : attribute.codec().decode(encoded);
    }

    public EncodedRow copy() {
        return new EncodedRow(type, id, values.clone());
    }

    public boolean hasSameValues(EncodedRow other) {
        return Arrays.deepEquals(values, other.values);
    }

    /** Returns how many keys this run takes. */
    public long keyCount() {
        long count = 0;
        for (int slot = 0; slot < values.length; slot++) {
            byte[] value = stored(slot);
            count += value == null ? 0 : (value.length + Chunks.SIZE - 1) / Chunks.SIZE;
        }
        return count;
    }

    private byte @Nullable [] stored(int slot) {
        if (slot != StoredType.TYPE_SLOT) {
            return values[slot];
        }
        if (type.parent() == null) {
            for (byte[] value : values) {
                if (value != null) {
                    return null;
                }
            }
        }
        return new KeyWriter().longValue(type.number()).toBytes();
    }

    private static void replace(KeyEditor editor, KeyWriter key, byte @Nullable [] old, byte @Nullable [] wanted) {
        int prefix = key.length();
        if (old != null && old.length <= Chunks.SIZE) {
            editor.delete(key.raw(old));
        }
        if (wanted != null && wanted.length <= Chunks.SIZE) {
            editor.insert(key.truncate(prefix).raw(wanted));
        }
        if (wanted != null && wanted.length > Chunks.SIZE) {
            new Chunks(key.truncate(prefix).raw(CHUNKED).toBytes()).replace(editor, wanted);
        } else if (old != null && old.length > Chunks.SIZE) {
            new Chunks(key.truncate(prefix).raw(CHUNKED).toBytes()).delete(editor);
        }
    }
}
