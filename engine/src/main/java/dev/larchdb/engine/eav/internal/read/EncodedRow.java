package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys that hold one entity's own values, still encoded. Each starts with {@code ROW, root type, id}.
 *
 * <pre>
 * 0, type              for a subtype, or where there is no other key: an entity exists if and only if it has a key
 * slot, value          each value that is not null
 * slot, BF, chunks     the same, for a value longer than a chunk
 * </pre>
 */
public final class EncodedRow {
    public static final int CHUNKED = 0xBF;

    private final StoredType type;
    private final byte[] id;
    private final byte[][] values;

    /** What was encoded to make the values, and in the type's slot the id, so that none need be decoded again. */
    private @Nullable Object @Nullable [] given;

    EncodedRow(StoredType type, byte[] id, byte[][] values) {
        this.type = type;
        this.id = id;
        this.values = values;
    }

    public static EncodedRow empty(StoredType type, byte[] id, Object givenId) {
        EncodedRow row = new EncodedRow(type, id, new byte[type.slots()][]);
        row.given()[StoredType.TYPE_SLOT] = givenId;
        return row;
    }

    /** Reads the entity that has an id in the type's hierarchy, whatever its own type. */
    public static @Nullable EncodedRow read(Keys keys, StoredType type, byte[] id) {
        return new RowDecoder(keys).encoded(type, id, Ranges.join(type.rowPrefix(), id));
    }

    /** Reads an entity so that any other write of its values conflicts with this transaction. */
    public static @Nullable EncodedRow readForChange(KeyEditor editor, StoredType type, byte[] id) {
        byte[] prefix = Ranges.join(type.rowPrefix(), id);
        Ranges.guard(editor, prefix);
        return new RowDecoder(editor.unchecked()).encoded(type, id, prefix);
    }

    /** Reads each entity of a type and its subtypes. */
    public static void forEach(Keys keys, StoredType type, Consumer<EncodedRow> action) {
        try (Cursor ids = Ranges.under(keys, type.extentPrefix())) {
            while (ids.next()) {
                EncodedRow row = read(keys, type, Ranges.rest(ids, type.extentPrefix().length));
                if (row != null) {
                    action.accept(row);
                }
            }
        }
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
        if (given != null) {
            given[slot] = null;
        }
    }

    /** Sets a value together with what it was encoded from. */
    public void set(int slot, byte @Nullable [] encoded, @Nullable Object value) {
        set(slot, encoded);
        given()[slot] = value;
    }

    /** Returns a value as it was given, which may be of any class that its codec takes, or else as it is stored. */
    public @Nullable Object value(StoredAttribute attribute) {
        byte[] encoded = get(attribute.slot());
        Object known = given == null ? null : given[attribute.slot()];
        return known != null || encoded == null ? known : attribute.codec().decode(encoded);
    }

    /** Returns the id in the same way. */
    public Object idValue() {
        Object known = given == null ? null : given[StoredType.TYPE_SLOT];
        return known != null ? known : type.idCodec().decode(id);
    }

    public EncodedRow copy() {
        return new EncodedRow(type, id, values.clone());
    }

    public boolean hasSameValues(EncodedRow other) {
        return Arrays.deepEquals(values, other.values);
    }

    /** Returns how many keys this row takes. */
    public long keyCount() {
        long count = 0;
        for (int slot = 0; slot < values.length; slot++) {
            byte[] value = stored(slot);
            count += value == null ? 0 : (value.length + Chunks.SIZE - 1) / Chunks.SIZE;
        }
        return count;
    }

    private @Nullable Object[] given() {
        if (given == null) {
            given = new Object[values.length];
        }
        return given;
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
