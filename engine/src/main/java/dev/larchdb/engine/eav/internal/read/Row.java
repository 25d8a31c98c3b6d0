package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values and to-one links of one entity, by slot. A to-one link is its target's id.
 *
 * <p>A write leaves alone the slots that were never set, and the fields that an embedded value's map has no key for.
 */
public final class Row {
    private static final Object UNSET = new Object();

    private final StoredType type;
    private @Nullable Object[] values;

    /** Where the slots start among the values. */
    private int start;

    /** Whether other rows have the same array, which is then copied before the first change. */
    private boolean shared;

    private @Nullable Object id;
    private boolean touched;
    private boolean whole;
    private boolean versionAsGiven;

    Row(StoredType type, @Nullable Object id, @Nullable Object[] values) {
        this.type = type;
        this.id = id;
        this.values = values;
    }

    static Row sharing(StoredType type, Object id, @Nullable Object[] values, int start) {
        Row row = new Row(type, id, values);
        row.start = start;
        row.shared = true;
        return row;
    }

    /** Starts a row that leaves every attribute alone. */
    public static Row of(StoredType type, @Nullable Object id) {
        Object[] values = new Object[type.slots()];
        Arrays.fill(values, UNSET);
        return new Row(type, id, values);
    }

    /** Returns the concrete type. */
    public StoredType type() {
        return type;
    }

    public Object id() {
        if (id == null) {
            throw new IllegalStateException("This " + type + " has no id until it is inserted.");
        }
        return id;
    }

    public @Nullable Object get(int slot) {
        return isSet(slot) ? values[start + slot] : null;
    }

    public Row set(int slot, @Nullable Object value) {
        if (shared) {
            values = Arrays.copyOfRange(values, start, start + type.slots());
            start = 0;
            shared = false;
        }
        values[slot] = value;
        return this;
    }

    /** Makes an update raise the version even if no value differs. */
    public Row touch() {
        touched = true;
        return this;
    }

    /** Makes a write take embedded values as complete, so that the fields they do not mention become null. */
    public Row withWholeEmbeddedValues() {
        whole = true;
        return this;
    }

    /** Makes an update treat the version as any other value, which is neither checked nor raised. */
    public Row withVersionAsGiven() {
        versionAsGiven = true;
        return this;
    }

    public boolean versionAsGiven() {
        return versionAsGiven;
    }

    public boolean isSet(int slot) {
        return values[start + slot] != UNSET;
    }

    public boolean hasId() {
        return id != null;
    }

    public void id(Object generated) {
        id = generated;
    }

    public boolean touched() {
        return touched;
    }

    public boolean whole() {
        return whole;
    }
}
