package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression whose names have been resolved. It is immutable, and equal to any other that computes the same. A
 * condition gives true, false, or null for unknown; negations have been moved into the tests.
 */
public interface Expression {
    /** Returns the stored value for the row that a frame stands at. An entity is its id. */
    @Nullable
    Object evaluate(Frame frame);

    Term term();

    default List<Expression> operands() {
        return List.of();
    }

    /** Returns the bits of the from-clause entries that the value depends on. With none, it is the same for all rows. */
    default long sources() {
        long sources = 0;
        for (Expression operand : operands()) {
            sources |= operand.sources();
        }
        return sources;
    }

    default boolean holds(Frame frame) {
        return Boolean.TRUE.equals(evaluate(frame));
    }
}
