package dev.larchdb.engine.jpql.internal.expression;

import java.util.List;

/** {@code member of}. As in Hibernate it is never unknown: null is a member of nothing. */
public record MemberTest(Expression value, Plural plural, boolean negated) implements Condition {
    @Override
    public Object evaluate(Frame frame) {
        Object sought = value.evaluate(frame);
        return (sought != null && plural.contains(frame, sought)) != negated;
    }

    @Override
    public List<Expression> operands() {
        return List.of(value, plural.holder());
    }

    @Override
    public String toString() {
        return value + (negated ? " not" : "") + " member of " + plural;
    }
}
