package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The value after the first condition that holds. It also stands for {@code nullif}, and for {@code coalesce}, which has
 * no conditions and takes the first value that is not null.
 *
 * @param values one for each condition and then the value for none, or those of a {@code coalesce}
 * @param attribute the term of the first attribute among the values of a {@code case}, which leads a whole result's type
 */
public record Choice(
        List<Expression> conditions,
        List<Expression> values,
        Term term,
        @Nullable Term attribute) implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        for (int i = 0; i < conditions.size(); i++) {
            if (conditions.get(i).holds(frame)) {
                return values.get(i).evaluate(frame);
            }
        }
        for (int i = conditions.size(); i < values.size(); i++) {
            Object value = values.get(i).evaluate(frame);
            if (value != null) {
                return value;
            }
        }
        return null;
    }

    @Override
    public List<Expression> operands() {
        return Stream.concat(conditions.stream(), values.stream()).toList();
    }

    @Override
    public String toString() {
        if (conditions.isEmpty()) {
            return values.stream().map(Object::toString).collect(Collectors.joining(", ", "coalesce(", ")"));
        }
        return IntStream.range(0, conditions.size())
                .mapToObj(i -> " when " + conditions.get(i) + " then " + values.get(i))
                .collect(Collectors.joining("", "case", " else " + values.get(conditions.size()) + " end"));
    }
}
