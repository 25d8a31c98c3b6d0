package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.criteria.internal.ProjectionType;
import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.Moments;
import java.time.ZoneId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;

/** The ways from a selected value to another declared type: between numbers, between dates, to text, and to a projection. */
final class Conversions {
    private Conversions() {}

    static boolean exists(Class<?> from, Class<?> declared) {
        Class<?> to = ClassUtils.resolvePrimitiveIfNecessary(declared);
        return to.isAssignableFrom(from)
                || from.isAssignableFrom(to)
                || (Number.class.isAssignableFrom(from) && NumberUtils.STANDARD_NUMBER_TYPES.contains(to))
                || (JavaTypes.isTemporal(from) && temporal(to) != null)
                || (to == String.class && (from.isEnum() || from == Character.class || from == UUID.class))
                || (!ProjectionType.isPlain(from) && !ProjectionType.isPlain(to));
    }

    static void check(String text, Class<?> from, Class<?> to) {
        if (!exists(from, to)) {
            throw none(text, from, to);
        }
    }

    static @Nullable Object convert(Object value, ResolvableType wanted, String text, ProjectionFactory proxies) {
        Class<?> to = ClassUtils.resolvePrimitiveIfNecessary(wanted.toClass());
        if (to.isInstance(value)) {
            return value;
        }
        try {
            check(text, value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass(), to);
            ValueType.Scalar temporal = temporal(to);
            Object converted = temporal != null
                    ? Moments.convert(Moments.modern(value), temporal, ZoneId.systemDefault())
                    : value instanceof Number number && Number.class.isAssignableFrom(to)
                            ? NumberUtils.convertNumberToTargetClass(number, to.asSubclass(Number.class))
                            : ProjectionType.adapt(value, wanted, proxies);
            if (converted == null) {
                throw none(text, value.getClass(), to);
            }
            return converted;
        } catch (IllegalArgumentException e) {
            throw new InvalidDataAccessApiUsageException(cannot(text, Display.value(value), to), e);
        }
    }

    static @Nullable Object cast(@Nullable Object entity, Class<?> type, String text) {
        if (entity != null && !type.isInstance(entity)) {
            throw new InvalidDataAccessApiUsageException(
                    cannot(text, "a " + entity.getClass().getSimpleName(), type));
        }
        return entity;
    }

    static IllegalArgumentException none(String text, Class<?> from, Class<?> to) {
        return new IllegalArgumentException(cannot(text, "of the type " + from.getSimpleName(), to));
    }

    private static String cannot(String text, String what, Class<?> to) {
        return "\"" + text + "\" is " + what + ", which cannot be given as " + to.getSimpleName() + ".";
    }

    private static ValueType.@Nullable Scalar temporal(Class<?> type) {
        for (ValueType.Scalar scalar : ValueType.Scalar.values()) {
            if (scalar.javaType() == type && Kind.of(scalar).isTemporal()) {
                return scalar;
            }
        }
        return null;
    }
}
