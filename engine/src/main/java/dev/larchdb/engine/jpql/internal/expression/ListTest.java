package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells whether a value is one of some choices that are the same for all rows. Nothing is in an empty list, not even null. */
public record ListTest(Expression value, List<Expression> choices, boolean negated) implements Condition {
    /**
     * The choices of one execution.
     *
     * @param values those that are not null, in order
     */
    public record Choices(List<Object> values, boolean withNull) {}

    @Override
    public @Nullable Object evaluate(Frame frame) {
        Choices all = choices(frame);
        if (all.values().isEmpty() && !all.withNull()) {
            return negated;
        }
        Object sought = value.evaluate(frame);
        if (sought != null && Collections.binarySearch(all.values(), sought, Values::compare) >= 0) {
            return !negated;
        }
        return (sought == null || all.withNull()) ? null : negated;
    }

    public Choices choices(Frame frame) {
        return frame.once(this, () -> {
            List<@Nullable Object> given = new ArrayList<>();
            for (Expression choice : choices) {
                Object each = choice.evaluate(frame);
                if (choice instanceof Argument argument
                        && argument.use() == Argument.Use.LIST
                        && each instanceof List<?> many) {
                    given.addAll(many);
                } else {
                    given.add(each);
                }
            }
            List<Object> values = given.stream()
                    .filter(Objects::nonNull)
                    .sorted(Values::compare)
                    .toList();
            return new Choices(values, values.size() < given.size());
        });
    }

    @Override
    public List<Expression> operands() {
        return List.of(value);
    }

    @Override
    public String toString() {
        return choices.stream()
                .map(Object::toString)
                .collect(Collectors.joining(", ", value + (negated ? " not in (" : " in ("), ")"));
    }
}
