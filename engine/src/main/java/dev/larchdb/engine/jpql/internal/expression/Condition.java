package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;

/** An expression that is true, false or unknown. */
public interface Condition extends Expression {
    @Override
    default Term term() {
        return PlainTerm.BOOLEAN;
    }
}
