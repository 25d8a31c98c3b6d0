package dev.larchdb.engine.jpql.internal.expression;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code member of}. Null is no member of an empty collection, and of any other that is unknown. */
public record MemberTest(Expression value, Plural plural, boolean negated) implements Condition {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        Object sought = value.evaluate(frame);
        if (sought == null) {
            return plural.size(frame) == 0 ? negated : null;
        }
        return plural.contains(frame, sought) != negated;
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
