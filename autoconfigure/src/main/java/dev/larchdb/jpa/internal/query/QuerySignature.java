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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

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

    /** Throws an {@link IllegalArgumentException} if an argument is of a class that its parameter cannot take. */
    void check(String key, @Nullable Object argument) {
        Slot slot = slots.get(key);
        if (slot == null || argument == null || (slot.oneType() && slot.type().isInstance(argument))) {
            return;
        }
        for (Argument use : slot.uses()) {
            if (use.use() == Argument.Use.LIST && argument instanceof Collection<?> all) {
                Class<?> checked = null;
                for (Object element : all) {
                    if (element != null && element.getClass() != checked) {
                        checked = element.getClass();
                        check(use, checked);
                    }
                }
            } else if (use.use() == Argument.Use.VALUE
                    || (use.use() == Argument.Use.LIST && !argument.getClass().isArray())) {
                check(use, argument.getClass());
            }
        }
    }

    private static void check(Argument use, Class<?> given) {
        if (!JavaTypes.of(use.term()).isAssignableFrom(given)
                && !JavaTypes.suits(ResolvableType.forClass(given), use.term())) {
            throw use.at()
                    .mistake("The argument for " + use + " is a " + given.getName() + ", and the statement needs a "
                            + use.term().name() + ".");
        }
    }
}
