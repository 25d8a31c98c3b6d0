package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.UUID;

/** Where generated ids come from: a sequence for each hierarchy with numbers as ids, else time-ordered UUIDs. */
public final class IdSequences {
    private IdSequences() {}

    /** Returns the highest number that was ever committed as an id of the type's hierarchy, or 0. */
    public static long last(Keys keys, StoredType type) {
        byte[] sequence = type.sequence();
        try (Cursor cursor = keys.descending(sequence, Ranges.end(sequence))) {
            return cursor.next() ? new KeyReader(cursor.key(), sequence.length, cursor.length()).longValue() : 0;
        }
    }

    /** Makes generated ids stay above a number. */
    public static void raise(KeyEditor editor, StoredType type, long last) {
        if (last > 0) {
            editor.useId(type.sequence(), last);
        }
    }

    static void use(KeyEditor editor, StoredType type, Object id) {
        if (isNumbered(type.idType())) {
            raise(editor, type, ((Number) id).longValue());
        }
    }

    static Object generate(KeyEditor editor, StoredType type) {
        ValueType idType = type.idType();
        if (idType == Scalar.UUID || idType == Scalar.STRING) {
            return idType == Scalar.UUID ? timeOrdered() : timeOrdered().toString();
        }
        if (!isNumbered(idType)) {
            throw new IllegalArgumentException(type + "." + type.idName()
                    + " is null, and only a long, an int, a UUID or a string can be generated. Set the id.");
        }
        long next = editor.nextId(type.sequence());
        if (idType == Scalar.LONG) {
            return next;
        }
        Number narrow = Numbers.fit(next, (Scalar) idType);
        if (narrow == null) {
            throw new IllegalStateException(
                    type + "." + type.idName() + " has run out of numbers at " + next + ". Make the id a long.");
        }
        return narrow;
    }

    private static boolean isNumbered(ValueType type) {
        return type == Scalar.LONG || type == Scalar.INT || type == Scalar.SHORT || type == Scalar.BYTE;
    }

    /** Returns a UUID of version 7, so that entities that are inserted together lie together. */
    public static UUID timeOrdered() {
        UUID random = UUID.randomUUID();
        long high = (System.currentTimeMillis() << 16) | 0x7000 | (random.getMostSignificantBits() & 0xFFF);
        return new UUID(high, random.getLeastSignificantBits());
    }
}
