package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.Attribute;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The one value, of any type and length, under a prefix that is called its slot.
 *
 * <p>The encoding is the value's component, and after a decimal its scale. It follows the slot in one key if it is
 * short, and else lies in {@link Chunks} under the slot and {@code Index(0)}. Two writes of a slot conflict at every
 * isolation level.
 */
public final class StoredValue {
    /** The most bytes in the path that leads to a slot, which leaves room for a few marks and for chunks. */
    public static final int MAX_PATH_BYTES = 1880;

    private StoredValue() {}

    public static void write(KeyEditor editor, Prefix slot, Object value) {
        checked(value);
        slot.deleteAll(editor);
        KeyWriter key = encoded(slot, value, ValueLimit.of(editor, 0));
        int length = key.length() - slot.length();
        if (length <= Chunks.SIZE && key.length() <= Keys.MAX_BYTES) {
            editor.insert(key);
        } else {
            chunks(slot).write(editor, 0, key.buffer(), slot.length(), length);
        }
    }

    /** Writes a value that no user can, which reads back as an {@link Attribute} with this id. */
    public static void writeMarker(KeyEditor editor, Prefix slot, long id) {
        slot.deleteAll(editor);
        editor.insert(slot.key().marker(ComponentType.ATTRIBUTE, id));
    }

    public static @Nullable Object read(Keys keys, Prefix slot) {
        try (Cursor cursor = slot.ascending(keys)) {
            return cursor.next() ? read(keys, cursor, slot.length()) : null;
        }
    }

    /** Reads the value whose first key an ascending cursor is at, and leaves the cursor at its last key. */
    public static Object read(Keys keys, Cursor cursor, int slotLength) {
        KeyReader in = new KeyReader(cursor.key(), slotLength, cursor.length());
        if (in.type() != ComponentType.INDEX) {
            return decode(in);
        }
        Chunks chunks = chunks(Prefix.of(cursor, slotLength));
        byte[] encoded = Objects.requireNonNull(chunks.read(keys));
        for (int more = (encoded.length - 1) / chunks.size(); more > 0; more--) {
            cursor.next();
        }
        return decode(new KeyReader(encoded));
    }

    /** Tells whether the slot's keys are exactly one value. */
    public static boolean isIntact(Keys keys, Prefix slot) {
        try (Cursor cursor = slot.ascending(keys)) {
            if (!cursor.next()) {
                return false;
            }
            if (slot.rest(cursor).type() == ComponentType.INDEX && !chunks(slot).isIntact(keys)) {
                return false;
            }
            read(keys, cursor, slot.length());
            return !cursor.next();
        } catch (IllegalArgumentException | ArithmeticException e) {
            return false;
        }
    }

    private static KeyWriter encoded(Prefix slot, Object value, int limit) {
        try {
            KeyWriter key = slot.key().limit(limit).value(value);
            if (value instanceof BigDecimal number) {
                key.longValue(number.scale());
            } else if (value instanceof BigInteger) {
                key.longValue(0);
            }
            return key;
        } catch (KeyWriter.Overflow e) {
            throw ValueLimit.refusal("This value", limit);
        }
    }

    private static Object checked(@Nullable Object value) {
        if (value instanceof String
                || value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte
                || value instanceof Boolean
                || value instanceof Double
                || value instanceof Float
                || value instanceof BigDecimal
                || value instanceof BigInteger
                || value instanceof byte[]
                || value instanceof Instant
                || value instanceof UUID) {
            return value;
        }
        throw new IllegalArgumentException("A value cannot be "
                + (value == null ? "null" : "a " + value.getClass().getName())
                + ". Use a String, a number, a boolean, a byte[], an Instant or a UUID.");
    }

    private static Object decode(KeyReader in) {
        return switch (in.type()) {
            case DECIMAL -> in.decimal().setScale(Math.toIntExact(in.longValue()));
            case ATTRIBUTE -> new Attribute(in.marker());
            default -> checked(in.value());
        };
    }

    private static Chunks chunks(Prefix slot) {
        return new Chunks(slot.key().marker(ComponentType.INDEX, 0).toBytes());
    }
}
