package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Connective;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.ListTest;
import dev.larchdb.engine.jpql.internal.expression.NullTest;
import dev.larchdb.engine.jpql.internal.expression.PatternTest;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Splits conditions into those that must all hold, and settles the parts that the arguments alone decide. */
final class Conjuncts {
    static final Expression NEVER = new Constant(false, PlainTerm.BOOLEAN);
    private static final Expression ALWAYS = new Constant(true, PlainTerm.BOOLEAN);

    private Conjuncts() {}

    /** Returns the conjuncts for this execution, which are only {@link #NEVER} if no row can meet them. */
    static List<Expression> of(List<Expression> conditions, Frame frame) {
        List<Expression> conjuncts = new ArrayList<>(conditions.size() + 2);
        for (Expression condition : conditions) {
            if (!add(simplified(condition, frame), conjuncts)) {
                return List.of(NEVER);
            }
        }
        // The join of a path needs no test of its own beside a condition that fails without the entity.
        for (int i = conjuncts.size() - 1; i >= 0 && conjuncts.size() > 1; i--) {
            if (conjuncts.get(i) instanceof NullTest test && test.negated() && isImplied(test, conjuncts)) {
                conjuncts.remove(i);
            }
        }
        return conjuncts;
    }

    /** Tells whether a condition cannot hold where an entity is missing. */
    static boolean needs(Expression condition, Predicate<Alias> entity) {
        if (condition instanceof Connective connective) {
            return connective.all()
                    ? connective.operands().stream().anyMatch(part -> needs(part, entity))
                    : connective.operands().stream().allMatch(part -> needs(part, entity));
        }
        boolean failsOnNull = condition instanceof Comparison
                || condition instanceof PatternTest
                || (condition instanceof NullTest test && test.negated())
                || (condition instanceof ListTest list && !list.negated());
        return failsOnNull && condition.operands().stream().anyMatch(value -> isNullWithout(value, entity));
    }

    private static boolean isNullWithout(Expression value, Predicate<Alias> entity) {
        if (value instanceof Application) {
            return value.operands().stream().anyMatch(operand -> isNullWithout(operand, entity));
        }
        Alias alias = value instanceof Column column
                ? column.alias()
                : value instanceof Current current ? current.alias() : null;
        while (alias != null && !entity.test(alias)) {
            alias = alias.parent();
        }
        return alias != null;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isImplied(NullTest present, List<Expression> conjuncts) {
        for (Expression other : conjuncts) {
            if (other != present
                    && needs(
                            other,
                            alias -> alias.parent() != null && Column.of(alias).equals(present.value()))) {
                return true;
            }
        }
        return false;
    }

    private static boolean add(Expression condition, List<Expression> conjuncts) {
        if (condition instanceof Connective connective && connective.all()) {
            connective.operands().forEach(part -> add(part, conjuncts));
        } else if (!(condition instanceof Constant)) {
            conjuncts.add(condition);
        }
        return !condition.equals(NEVER);
    }

    /** Negations lie in the tests, so a part that is unknown counts as false. */
    private static Expression simplified(Expression condition, Frame frame) {
        if (!(condition instanceof Connective connective)) {
            return condition.sources() != 0 ? condition : condition.holds(frame) ? ALWAYS : NEVER;
        }
        Expression decisive = connective.all() ? NEVER : ALWAYS;
        List<Expression> open = new ArrayList<>(connective.operands().size());
        for (Expression part : connective.operands()) {
            Expression simple = simplified(part, frame);
            if (!(simple instanceof Constant)) {
                open.add(simple);
            } else if (simple.equals(decisive)) {
                return decisive;
            }
        }
        if (open.isEmpty()) {
            return connective.all() ? ALWAYS : NEVER;
        }
        return open.size() == 1 ? open.get(0) : new Connective(connective.all(), open);
    }
}
