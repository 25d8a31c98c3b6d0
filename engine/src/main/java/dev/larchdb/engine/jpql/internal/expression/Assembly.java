package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An embedded value, put together from its parts.
 *
 * @param mayBeNull whether it is null if all its parts are. One that lies in another never is.
 */
public record Assembly(List<String> names, List<Expression> operands, boolean mayBeNull, Term term)
        implements Expression {
    /** Returns what a value sorts by: itself, or if it is only its parts, those in the order of their names. */
    public static List<Expression> simpleParts(Expression value) {
        if (!value.term().isOnlyParts()) {
            return List.of(value);
        }
        return value.term().propertyNames().stream()
                .sorted()
                .map(name -> value instanceof Assembly whole
                        ? whole.operands.get(whole.names.indexOf(name))
                        : new Part(
                                value,
                                name,
                                Objects.requireNonNull(value.term().property(name))
                                        .term()))
                .flatMap(part -> simpleParts(part).stream())
                .toList();
    }

    @Override
    public @Nullable Object evaluate(Frame frame) {
        Map<String, @Nullable Object> parts = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            parts.put(names.get(i), operands.get(i).evaluate(frame));
        }
        return mayBeNull && isBlank(parts) ? null : parts;
    }

    @Override
    public String toString() {
        return operands.stream().map(Object::toString).collect(Collectors.joining(", ", "(", ")"));
    }

    private static boolean isBlank(@Nullable Object value) {
        return value == null
                || (value instanceof Map<?, ?> parts && parts.values().stream().allMatch(Assembly::isBlank));
    }
}
