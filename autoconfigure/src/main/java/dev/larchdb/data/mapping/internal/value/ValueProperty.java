package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import org.jspecify.annotations.Nullable;

/** A property of an entity or an embedded value that holds a value rather than a link. */
public record ValueProperty(Accessor accessor, String storedName, ValueMapper mapper, boolean writable) {
    /** Returns the stored form of this property of an object, which lies inside {@code depth} values. */
    public @Nullable Object write(Object bean, int depth) {
        Object value = accessor.get(bean);
        return value != null && mapper instanceof ContainerMapper container
                ? container.write(value, depth, bean)
                : mapper.writeNullable(value, depth);
    }

    /** Returns that form for a comparison, which need not read back. */
    public @Nullable Object form(Object bean) {
        Object value = accessor.get(bean);
        return value == null ? null : mapper.form(value, 0);
    }

    /** Returns what {@link ClassShape#create} takes for this property, which nothing else can use. */
    public @Nullable Object read(@Nullable Object stored) {
        return stored != null && mapper instanceof ContainerMapper container
                ? container.readForOwner(stored)
                : mapper.readNullable(stored);
    }

    /** Tells whether only the object can say what a stored value reads as: by its container, or by its type argument. */
    public boolean needsOwner(@Nullable Object stored) {
        if (stored != null && mapper instanceof ContainerMapper container && !container.isList()) {
            return accessor.isGeneric() || !container.contents(stored).fitPlainContainer();
        }
        return stored != null && accessor.isGeneric();
    }
}
