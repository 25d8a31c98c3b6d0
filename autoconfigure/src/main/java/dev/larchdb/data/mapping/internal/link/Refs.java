package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Ref}s that can load their targets. */
public final class Refs {
    private static final MethodHandle LAZY =
            Door.toFactory(Ref.class, "lazy", Class.class, Object.class, Supplier.class);

    private Refs() {}

    /** Returns a Ref to a stored id, for a link if one is given. */
    @SuppressWarnings("unchecked")
    public static <T> Ref<T> lazy(
            LinkSource source, EntityModel<T> model, Object storedId, @Nullable LinkProperty link) {
        Class<T> type = model.type();
        Object id = model.javaId(storedId);
        Supplier<T> loader = new RefLoader<>(source, model, storedId, link);
        return Door.open(() -> (Ref<T>) LAZY.invokeExact(type, id, loader));
    }
}
