package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;

/** How many members there are. A null collection has none. */
public record Size(Plural plural) implements Expression {
    @Override
    public Object evaluate(Frame frame) {
        return Math.toIntExact(plural.size(frame));
    }

    @Override
    public Term term() {
        return PlainTerm.INT;
    }

    @Override
    public List<Expression> operands() {
        return List.of(plural.holder());
    }

    @Override
    public String toString() {
        return "size(" + plural + ")";
    }
}
