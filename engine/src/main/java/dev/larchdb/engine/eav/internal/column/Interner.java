package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.internal.spill.Reservation;
import java.util.HashMap;
import java.util.Map;

/**
 * Makes equal values of one attribute one object in all the leaves that one query decodes, as far as its memory goes. Later
 * queries then touch less of the heap, and mostly tell that two values are equal by their addresses.
 */
final class Interner {
    private static final int MOST = 32_768;
    private static final int ENTRY = 64;

    /** After so many values of which none has come twice, looking for more is a waste. */
    private static final int PATIENCE = 1024;

    private static final class Known {
        final Object value;
        int column;

        Known(Object value) {
            this.value = value;
        }
    }

    private final Map<Object, Known> known = new HashMap<>();
    private final Reservation memory;
    private boolean full;
    private boolean repeated;
    private int column = 1;
    private long weight;

    Interner(Reservation memory) {
        this.memory = memory;
    }

    Object intern(Object value) {
        Known earlier = full && !repeated ? null : known.get(value);
        repeated |= earlier != null;
        if (earlier != null && earlier.column == column) {
            return earlier.value;
        }
        long bytes = ValueForm.weighValue(value);
        weight += bytes;
        if (earlier == null && !full) {
            earlier = new Known(value);
            known.put(value, earlier);
            full = !memory.grow(ENTRY + bytes) || known.size() == (repeated ? MOST : PATIENCE);
        }
        if (earlier == null) {
            return value;
        }
        earlier.column = column;
        return earlier.value;
    }

    /** Ends a column and returns what its values weigh. Each column answers for them, as any may be the last to go. */
    long endColumn() {
        long bytes = weight;
        weight = 0;
        column++;
        return bytes;
    }
}
