package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import jakarta.persistence.Parameter;
import jakarta.persistence.criteria.ParameterExpression;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.NumberUtils;

/**
 * The parameters of a statement, and the arguments that each can take.
 *
 * @param keys each parameter's name in the statement's tree
 */
record QuerySignature(Map<Parameter<?>, String> keys, Map<String, Slot> slots) {
    /** The uses of one parameter, and a class whose instances are known to suit them all. */
    record Slot(List<Argument> uses, Class<?> type, boolean oneType) {}

    static QuerySignature of(List<Argument> uses) {
        Map<Parameter<?>, String> keys = new LinkedHashMap<>();
        Map<String, Slot> slots = new HashMap<>();
        uses.stream()
                .collect(Collectors.groupingBy(Argument::parameter, LinkedHashMap::new, Collectors.toList()))
                .forEach((key, own) -> {
                    List<Class<?>> types = own.stream()
                            .<Class<?>>map(use -> JavaTypes.of(use.term()))
                            .filter(type -> type != Object.class)
                            .distinct()
                            .toList();
                    Class<?> type = types.isEmpty() ? Object.class : types.get(0);
                    keys.put(new QueryParameter<>(key, type), key);
                    slots.put(key, new Slot(own, type, types.size() < 2));
                });
        return new QuerySignature(Collections.unmodifiableMap(keys), slots);
    }

    /** Returns the signature of a criteria query, whose other slots are for the values that it holds. */
    QuerySignature showing(Map<ParameterExpression<?>, String> parameters) {
        return new QuerySignature(Collections.unmodifiableMap(parameters), slots);
    }

    /** Returns an argument as its parameter takes it, or throws an {@link IllegalArgumentException} if that cannot. */
    @Nullable
    Object accepted(String key, @Nullable Object argument) {
        Slot slot = slots.get(key);
        if (slot == null || argument == null || (slot.oneType() && slot.type().isInstance(argument))) {
            return argument;
        }
        Object value = !slot.oneType()
                ? argument
                : argument instanceof Collection<?> all
                        ? all.stream().map(each -> coerced(each, slot)).toList()
                        : coerced(argument, slot);
        for (Argument use : slot.uses()) {
            if (use.use() == Argument.Use.LIST && value instanceof Collection<?> all) {
                all.stream()
                        .filter(Objects::nonNull)
                        .map(Object::getClass)
                        .distinct()
                        .forEach(type -> check(use, type));
            } else if (value != null
                    && (use.use() == Argument.Use.VALUE
                            || (use.use() == Argument.Use.LIST
                                    && !value.getClass().isArray()))) {
                check(use, value.getClass());
            }
        }
        return value;
    }

    /** Generic filters pass a request's text for a number, and Hibernate converts it. */
    private static @Nullable Object coerced(@Nullable Object value, Slot slot) {
        if (value instanceof Number && slot.type() == String.class) {
            return value.toString();
        }
        if (!(value instanceof String text) || !NumberUtils.STANDARD_NUMBER_TYPES.contains(slot.type())) {
            return value;
        }
        try {
            return NumberUtils.parseNumber(text, slot.type().asSubclass(Number.class));
        } catch (NumberFormatException e) {
            Argument use = slot.uses().get(0);
            throw use.at()
                    .mistake("The argument for " + use + " is \"" + text + "\", which is no "
                            + slot.type().getSimpleName() + ".");
        }
    }

    private static void check(Argument use, Class<?> given) {
        if (!JavaTypes.of(use.term()).isAssignableFrom(given)
                && !JavaTypes.suits(ResolvableType.forClass(given), use.term())) {
            throw use.at()
                    .mistake("The argument for " + use + " is of the type " + given.getName()
                            + ", and the statement needs " + use.term().name() + " there.");
        }
    }
}
