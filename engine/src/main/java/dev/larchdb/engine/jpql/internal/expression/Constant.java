package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import org.jspecify.annotations.Nullable;

/** A literal or a named constant, in its stored form. */
public record Constant(@Nullable Object value, Term term) implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        return value;
    }

    @Override
    public String toString() {
        return Display.value(value);
    }
}
