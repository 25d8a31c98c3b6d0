package dev.larchdb.jpa.internal.declaration;

import dev.larchdb.data.mapping.internal.compat.Zero;
import jakarta.persistence.AccessType;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ReflectionUtils;

/** An entity, an embeddable or an id class: its attributes, and the way to make and change an instance. */
public final class ManagedClass {
    private final Class<?> type;
    private final List<JavaAttribute> attributes;
    private final @Nullable Constructor<?> constructor;

    public ManagedClass(Class<?> type, AccessType access) {
        this.type = type;
        this.attributes = AttributeScan.all(type, access);
        this.constructor = Modifier.isAbstract(type.getModifiers()) ? null : constructor(type);
    }

    public Class<?> type() {
        return type;
    }

    public List<JavaAttribute> attributes() {
        return attributes;
    }

    /** Makes an instance as its constructor without parameters leaves it, or a record of nulls and zeros. */
    public Object create() {
        return type.isRecord() ? create(new Object[attributes.size()]) : construct();
    }

    /** Makes an instance from values in the order of the attributes. */
    public Object create(@Nullable Object[] values) {
        if (!type.isRecord()) {
            Object instance = construct();
            for (int i = 0; i < values.length; i++) {
                attributes.get(i).set(instance, values[i]);
            }
            return instance;
        }
        RecordComponent[] components = type.getRecordComponents();
        @Nullable Object[] arguments = new Object[components.length];
        for (int i = 0, next = 0; i < arguments.length; i++) {
            boolean persistent =
                    next < values.length && attributes.get(next).name().equals(components[i].getName());
            Object value = persistent ? values[next++] : null;
            arguments[i] = value != null ? value : Zero.of(components[i].getType());
        }
        return construct(arguments);
    }

    public @Nullable Object[] valuesOf(Object instance) {
        @Nullable Object[] values = new Object[attributes.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = attributes.get(i).get(instance);
        }
        return values;
    }

    /** Sets an attribute and returns the instance, or a changed copy if that is a record. */
    public Object with(Object instance, JavaAttribute attribute, @Nullable Object value) {
        if (!type.isRecord()) {
            attribute.set(instance, value);
            return instance;
        }
        @Nullable Object[] values = valuesOf(instance);
        values[attributes.indexOf(attribute)] = value;
        return create(values);
    }

    private Object construct(@Nullable Object... arguments) {
        if (constructor == null) {
            throw new PersistenceException(type.getSimpleName() + " is abstract, so no instance can be made.");
        }
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new PersistenceException(
                    "The constructor of " + type.getSimpleName() + " failed: " + e.getCause(), e);
        }
    }

    private static Constructor<?> constructor(Class<?> type) {
        Class<?>[] parameters = type.isRecord()
                ? Stream.of(type.getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new)
                : new Class<?>[0];
        try {
            return ReflectionUtils.accessibleConstructor(type, parameters);
        } catch (NoSuchMethodException e) {
            throw new MappingException(
                    type.getSimpleName() + " has no constructor without parameters. Add one, which may be protected.",
                    e);
        }
    }
}
