package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;

/** A large object of an entity. The property holds a handle, which reads and writes in the current transaction. */
public record LargeProperty(EntityModel<?> owner, Accessor accessor) {
    public static boolean isLarge(Class<?> type) {
        return type == BinaryLargeObject.class || type == CharacterLargeObject.class;
    }

    public LargeObject kind() {
        return accessor.type() == BinaryLargeObject.class ? LargeObject.BINARY : LargeObject.TEXT;
    }
}
