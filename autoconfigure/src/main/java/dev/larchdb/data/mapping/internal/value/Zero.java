package dev.larchdb.data.mapping.internal.value;

import org.jspecify.annotations.Nullable;
import org.springframework.data.util.ReflectionUtils;

/** The value of a field that nothing has set. Spring Data has a method for it only from 4.1 on. */
public final class Zero {
    private Zero() {}

    public static @Nullable Object of(Class<?> type) {
        return type.isPrimitive() ? ReflectionUtils.getPrimitiveDefault(type) : null;
    }
}
