package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.util.function.Supplier;

/** Makes the {@link Ref}s that can load their targets. */
final class Refs {
    private static final MethodHandle LAZY =
            Door.toFactory(Ref.class, "lazy", Class.class, Object.class, Supplier.class);

    private Refs() {}

    @SuppressWarnings("unchecked")
    static <T> Ref<T> lazy(Class<? extends T> type, Object id, Supplier<? extends T> loader) {
        return Door.open(() -> (Ref<T>) LAZY.invokeExact(type, id, loader));
    }
}
