package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.vocabulary.PropertyTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;

/** Where a path has got to. */
sealed interface PathEnd {
    Term term();

    record AtEntity(Alias alias) implements PathEnd {
        @Override
        public Term term() {
            return alias.term();
        }
    }

    /** At a link that has not been crossed, as a test of the link itself needs no join. */
    record AtLink(Plural.Linked link, PropertyTerm property) implements PathEnd {
        /** Tells whether the other side holds the link, so that even the target's id takes a join. */
        boolean isInverse() {
            return link.step() != null && !link.step().forward();
        }

        @Override
        public Term term() {
            return property.term();
        }
    }

    /**
     * Within an entity's own values.
     *
     * @param path as the entity's scope spells it
     * @param dotted as a statement spells it
     */
    record AtField(Alias alias, String path, Term term, String dotted) implements PathEnd {
        String name() {
            return alias + "." + dotted;
        }
    }

    record AtValue(Expression value) implements PathEnd {
        @Override
        public Term term() {
            return value.term();
        }
    }
}
