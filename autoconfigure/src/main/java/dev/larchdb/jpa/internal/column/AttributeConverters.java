package dev.larchdb.jpa.internal.column;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ClassUtils;

/** The converters of a persistence unit. Each is made when it is first used, since it may be a bean with needs of its own. */
public final class AttributeConverters {
    private final List<Class<?>> automatic;
    private final Function<Class<?>, Object> instances;

    public AttributeConverters(Collection<Class<?>> classes, Function<Class<?>, Object> instances) {
        this.automatic = classes.stream()
                .filter(type -> type.isAnnotationPresent(Converter.class)
                        && type.getAnnotation(Converter.class).autoApply())
                .toList();
        this.instances = instances;
    }

    /** Returns the class of the converter that applies itself to a type, or null. */
    @Nullable
    Class<?> automaticFor(String where, ResolvableType type) {
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
        List<Class<?>> found = new ArrayList<>(automatic);
        found.removeIf(converter -> {
            ResolvableType converted = argument(converter, 0);
            return (converted.hasGenerics() && !converted.hasUnresolvableGenerics())
                    ? !converted.isAssignableFrom(type)
                    : !converted.toClass().isAssignableFrom(boxed);
        });
        if (found.size() > 1
                && found.stream().anyMatch(each -> argument(each, 0).toClass() == boxed)) {
            found.removeIf(each -> argument(each, 0).toClass() != boxed);
        }
        if (found.size() > 1) {
            throw new MappingException(
                    where + " is converted by both " + found.get(0).getSimpleName() + " and "
                            + found.get(1).getSimpleName() + ". Choose one with @Convert.");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    static ResolvableType columnType(Class<?> converter) {
        return argument(converter, 1);
    }

    BasicMapper.Conversion conversion(String where, Class<?> converter) {
        return new BasicMapper.Conversion(
                value -> call(where, converter, it -> it.convertToDatabaseColumn(value)),
                value -> call(where, converter, it -> it.convertToEntityAttribute(value)));
    }

    @SuppressWarnings("unchecked")
    private @Nullable Object call(
            String where,
            Class<?> converter,
            Function<AttributeConverter<@Nullable Object, @Nullable Object>, @Nullable Object> direction) {
        try {
            return direction.apply((AttributeConverter<@Nullable Object, @Nullable Object>) instances.apply(converter));
        } catch (PersistenceException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new PersistenceException(
                    "The converter " + converter.getSimpleName() + " of " + where + " failed: " + e, e);
        }
    }

    private static ResolvableType argument(Class<?> converter, int index) {
        return ResolvableType.forClass(AttributeConverter.class, converter).getGeneric(index);
    }
}
