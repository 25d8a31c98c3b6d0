package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Assembly;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import java.util.List;

/**
 * Checks that expressions have one value wherever some keys have: those of a group, or the results of a distinct. An
 * entity among the keys decides all its attributes.
 *
 * @param sources the query's own. What depends only on queries around it is the same for all its rows.
 */
record Dependence(List<Expression> keys, long sources, boolean allowsAggregates) {
    void require(Expression value, Excerpt at, String otherwise) {
        if ((value.sources() & sources) == 0
                || keys.contains(value)
                || (allowsAggregates && value instanceof Summary)) {
            return;
        }
        Alias alias = value instanceof Column column
                ? column.alias()
                : value instanceof Current current && current.aspect() == Current.Aspect.TYPE ? current.alias() : null;
        for (; alias != null; alias = alias.parent()) {
            if (keys.contains(Column.of(alias))) {
                return;
            }
        }
        if (value.operands().isEmpty() && keys.stream().noneMatch(key -> isPartOf(value, key))) {
            throw at.mistake(value + " " + otherwise);
        }
        value.operands().forEach(operand -> require(operand, at, otherwise));
    }

    /** A key that names a result by its alias could bring an aggregate with it. */
    void requireNoAggregate(Expression key, Excerpt at) {
        if (key instanceof Summary) {
            throw at.mistake("An aggregate cannot stand in group by. It belongs in select, having or order by.");
        }
        key.operands().forEach(operand -> requireNoAggregate(operand, at));
    }

    private static boolean isPartOf(Expression part, Expression whole) {
        if (whole instanceof Assembly assembly) {
            return assembly.operands().stream().anyMatch(each -> each.equals(part) || isPartOf(part, each));
        }
        return part instanceof Column inner
                && whole instanceof Column outer
                && inner.alias() == outer.alias()
                && inner.name().startsWith(outer.name() + ".");
    }
}
