package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A random number from 0 up to 1.
 *
 * @param sources all those of its query, so that each row gets a number of its own
 */
public record Chance(long sources) implements Expression {
    @Override
    public Object evaluate(Frame frame) {
        return ThreadLocalRandom.current().nextDouble();
    }

    @Override
    public Term term() {
        return PlainTerm.DOUBLE;
    }

    @Override
    public String toString() {
        return "random()";
    }
}
