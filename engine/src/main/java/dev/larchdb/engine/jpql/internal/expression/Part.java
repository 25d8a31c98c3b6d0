package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A field of an embedded value that is not an entity's own attribute, such as an element of a collection. */
public record Part(Expression whole, String storedName, Term term) implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        return whole.evaluate(frame) instanceof Map<?, ?> parts ? parts.get(storedName) : null;
    }

    @Override
    public List<Expression> operands() {
        return List.of(whole);
    }

    @Override
    public String toString() {
        return whole + "." + storedName;
    }
}
