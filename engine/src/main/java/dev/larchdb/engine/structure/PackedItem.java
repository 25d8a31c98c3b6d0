package dev.larchdb.engine.structure;

import dev.larchdb.engine.item.Item;
import org.jspecify.annotations.Nullable;

/**
 * The fields that are packed under a key.
 *
 * @param fields all up to the last one that is not null
 */
public record PackedItem(Item key, Item fields) {
    /** Returns a field, counted from zero. One that was added after this item was written is null. */
    public @Nullable Object get(int field) {
        return field < fields.size() ? fields.get(field) : null;
    }
}
