package dev.larchdb.engine.jpql.internal.expression;

import java.util.List;

/** Tells whether a value is null, or is not. */
public record NullTest(Expression value, boolean negated) implements Condition {
    @Override
    public Object evaluate(Frame frame) {
        return (value.evaluate(frame) == null) != negated;
    }

    @Override
    public List<Expression> operands() {
        return List.of(value);
    }

    @Override
    public String toString() {
        return value + (negated ? " is not null" : " is null");
    }
}
