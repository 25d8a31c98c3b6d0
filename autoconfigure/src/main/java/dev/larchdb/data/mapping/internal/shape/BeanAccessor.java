package dev.larchdb.data.mapping.internal.shape;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.PersistentPropertyAccessor;
import org.springframework.util.ReflectionUtils;

/**
 * Reads and writes a property that Spring Data has described.
 *
 * <p>A plain field is reached directly, which spares an object and a look-up on each access. Getters, setters, withers
 * and copies of immutable objects are left to Spring Data.
 */
public final class BeanAccessor implements Accessor {
    private final ClassShape shape;
    private final LarchPersistentProperty property;
    private final int index;
    private final @Nullable Field readable;
    private final @Nullable Field writable;
    private final boolean creatorArgument;
    private final boolean copies;
    private final boolean neverNull;
    private final boolean refusesNull;

    BeanAccessor(ClassShape shape, LarchPersistentProperty property, int index) {
        this.shape = shape;
        this.property = property;
        this.index = index;
        Field field = property.getField();
        if (field != null) {
            ReflectionUtils.makeAccessible(field);
        }
        boolean record = property.getOwner().getType().isRecord();
        boolean isFinal = field != null && Modifier.isFinal(field.getModifiers());
        boolean methods = property.usePropertyAccess();
        this.creatorArgument = property.getOwner().isCreatorArgument(property);
        this.readable = methods && property.getGetter() != null ? null : field;
        this.writable = record || (methods && property.getSetter() != null) ? null : field;
        this.copies = record || (isFinal && (creatorArgument || property.getWither() != null));
        this.refusesNull = property.getType().isPrimitive() || KotlinDeclarations.isNeverNull(field);
        this.neverNull = (refusesNull && !isLink()) || (isFinal && !copies);
    }

    public LarchPersistentProperty property() {
        return property;
    }

    @Override
    public String name() {
        return property.getName();
    }

    @Override
    public String storedName() {
        return property.getStoredName();
    }

    @Override
    public Class<?> type() {
        return property.getType();
    }

    @Override
    public boolean isGeneric() {
        Class<?> owner = property.getOwner().getType();
        Field field = property.getField();
        if (field == null || owner.getTypeParameters().length == 0) {
            return false;
        }
        ResolvableType type = ResolvableType.forField(field, owner);
        return type.resolve() == null || type.hasUnresolvableGenerics();
    }

    @Override
    public int index() {
        return index;
    }

    @Override
    public boolean isCreatorArgument() {
        return creatorArgument;
    }

    public ClassShape shape() {
        return shape;
    }

    /** Tells whether an absent value leaves what the constructor put there. */
    boolean keepsDefault() {
        return neverNull;
    }

    /** Tells whether the type is primitive, or one of Kotlin's that has no null. */
    boolean refusesNull() {
        return refusesNull;
    }

    public boolean isLink() {
        return property.isLink() || property.isInverse();
    }

    /** Returns what the field holds, past any getter, or null if there is no field. */
    public @Nullable Object fieldValue(Object bean) {
        Field field = property.getField();
        return field == null ? null : ReflectionUtils.getField(field, bean);
    }

    public boolean isPlainField() {
        return writable != null;
    }

    FieldFiller.Target asPlainField() {
        return new FieldFiller.Target(Objects.requireNonNull(writable), index, neverNull);
    }

    @Override
    public String where() {
        return property.getOwner().getType().getSimpleName() + "." + property.getName();
    }

    @Override
    public @Nullable Object get(Object bean) {
        try {
            return readable != null
                    ? readable.get(bean)
                    : property.getOwner().getPropertyAccessor(bean).getProperty(property);
        } catch (IllegalAccessException e) {
            throw closed(e);
        }
    }

    @Override
    public Object set(Object bean, @Nullable Object value) {
        if (writable == null) {
            return setThroughSpring(bean, value);
        }
        try {
            writable.set(bean, value);
            return bean;
        } catch (IllegalAccessException e) {
            throw closed(e);
        }
    }

    @Override
    public Object with(Object bean, @Nullable Object value) {
        return copies ? setThroughSpring(bean, value) : set(bean, value);
    }

    private Object setThroughSpring(Object bean, @Nullable Object value) {
        PersistentPropertyAccessor<Object> accessor = property.getOwner().getPropertyAccessor(bean);
        accessor.setProperty(property, value);
        return accessor.getBean();
    }

    private MappingException closed(IllegalAccessException cause) {
        return new MappingException(where() + " is closed to reflection. Open its package to Larch.", cause);
    }
}
