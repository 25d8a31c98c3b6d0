package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.criteria.internal.ProjectionType;
import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.engine.eav.internal.value.Display;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.ClassUtils;

/** Finds and calls the constructor for some selected values, whatever its visibility. */
final class Constructors {
    private static final List<Class<?>> BY_WIDTH = List.of(
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            BigInteger.class,
            Float.class,
            Double.class,
            BigDecimal.class);

    // What passing a value costs. Each kind of change costs more than any number of the kinds before it.
    private static final long SUPERTYPE = 1L << 12;
    private static final long WIDENED = 1L << 24;
    private static final long CONVERTED = 1L << 36;
    private static final long IMPOSSIBLE = 1L << 48;

    private Constructors() {}

    /** Returns the constructor that takes values of these types with the least change. */
    static Constructor<?> choose(Class<?> type, List<Class<?>> values) {
        List<Constructor<?>> all = Modifier.isAbstract(type.getModifiers())
                ? List.of()
                : Stream.of(type.getDeclaredConstructors())
                        .filter(each -> !each.isSynthetic() && each.trySetAccessible())
                        .sorted(Comparator.comparingLong((Constructor<?> each) -> cost(each, values))
                                .thenComparing(Constructor::toString))
                        .toList();
        String given = type.getSimpleName() + " that takes " + shown(values);
        if (all.isEmpty() || cost(all.get(0), values) >= IMPOSSIBLE) {
            throw new IllegalArgumentException("There is no constructor of " + given + "."
                    + (all.isEmpty() ? "" : " It has " + shown(all.stream()) + "."));
        } else if (all.size() > 1 && cost(all.get(0), values) == cost(all.get(1), values)) {
            throw new IllegalArgumentException("There is more than one constructor of " + given + ": "
                    + shown(all.stream().limit(2)) + ". Cast the values to the types of one.");
        }
        return all.get(0);
    }

    /** Returns the names of the parameters that a projection would be made with, or none if they are not known. */
    static List<String> preferredNames(Class<?> type) {
        try {
            return ProjectionType.of(type).properties().stream()
                    .map(ProjectionType.Property::name)
                    .toList();
        } catch (IllegalArgumentException notNamed) {
            return List.of();
        }
    }

    static Object call(Constructor<?> constructor, @Nullable Object[] values) {
        try {
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            throw new InvalidDataAccessApiUsageException(
                    "The constructor of " + constructor.getDeclaringClass().getSimpleName() + " refused a row: "
                            + e.getCause(),
                    e.getCause());
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new InvalidDataAccessApiUsageException(
                    constructor.getDeclaringClass().getSimpleName() + shown(List.of(constructor.getParameterTypes()))
                            + " cannot take " + Display.value(Arrays.asList(values))
                            + ". If a value may be missing, declare it with a wrapper type or select it with coalesce.",
                    e);
        }
    }

    private static long cost(Constructor<?> constructor, List<Class<?>> values) {
        if (constructor.getParameterCount() != values.size()) {
            return IMPOSSIBLE;
        }
        long cost = 0;
        for (int i = 0; i < values.size(); i++) {
            ResolvableType parameter = ResolvableType.forConstructorParameter(constructor, i);
            cost += cost(
                    values.get(i),
                    (parameter.toClass() == Optional.class ? parameter.getGeneric(0) : parameter).toClass());
        }
        return cost;
    }

    private static long cost(Class<?> value, Class<?> parameter) {
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(parameter);
        if (boxed == value) {
            return parameter.isPrimitive() ? 1 : 0;
        } else if (boxed.isAssignableFrom(value)) {
            return SUPERTYPE + (boxed == Object.class ? 1 : 0);
        }
        int wider = BY_WIDTH.indexOf(boxed) - BY_WIDTH.indexOf(value);
        if (BY_WIDTH.contains(value) && wider > 0) {
            return WIDENED + wider;
        }
        boolean otherEntity = LarchAnnotations.isEntity(boxed) && !value.isAssignableFrom(boxed);
        return !otherEntity && Conversions.exists(value, boxed) ? CONVERTED : IMPOSSIBLE;
    }

    private static String shown(Stream<Constructor<?>> constructors) {
        return constructors
                .map(each -> shown(List.of(each.getParameterTypes())))
                .collect(Collectors.joining(" and "));
    }

    private static String shown(List<Class<?>> types) {
        return types.stream().map(Class::getSimpleName).collect(Collectors.joining(", ", "(", ")"));
    }
}
