package dev.larchdb.data.mapping.internal.compat;

import org.jspecify.annotations.Nullable;
import org.springframework.data.util.ReflectionUtils;

/** The value of a field that nothing has set. */
public final class Zero {
    private Zero() {}

    public static @Nullable Object of(Class<?> type) {
        return type.isPrimitive() ? ReflectionUtils.getPrimitiveDefault(type) : null;
    }
}
