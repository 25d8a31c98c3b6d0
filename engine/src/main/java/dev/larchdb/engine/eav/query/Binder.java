package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Nesting;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.filter.Matcher;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * Checks criteria against a schema and makes a {@link Filter} of them.
 *
 * <p>A negation moves inward across single values, where it turns a test into its opposite, which a missing value
 * fails as well. It stops at the first collection or to-many link, where it turns "some" into "none".
 */
final class Binder {
    private Binder() {}

    static Filter bind(Criteria criteria, WantedSlots shape) {
        return bind(criteria, shape, false, 0);
    }

    private static Filter bind(Criteria criteria, WantedSlots shape, boolean negated, int depth) {
        if (criteria instanceof Criteria.Condition condition) {
            return condition(condition, shape, negated);
        }
        if (depth >= Nesting.MAX_LEVELS) {
            throw new IllegalArgumentException(
                    "Criteria may lie within each other at most " + Nesting.MAX_LEVELS + " levels deep.");
        }
        if (criteria instanceof Criteria.Not not) {
            return bind(not.criteria(), shape, !negated, depth + 1);
        }
        if (criteria instanceof Criteria.Some some) {
            return some(some, shape, negated, depth + 1);
        }
        List<Criteria> parts = criteria instanceof Criteria.And and ? and.parts() : ((Criteria.Or) criteria).parts();
        List<Filter> filters = new ArrayList<>(parts.size());
        for (Criteria part : parts) {
            filters.add(bind(part, shape, negated, depth + 1));
        }
        return (criteria instanceof Criteria.And) != negated || filters.size() == 1
                ? Filter.all(filters)
                : new Filter.Any(filters);
    }

    private static Filter some(Criteria.Some some, WantedSlots shape, boolean negated, int depth) {
        Path path = shape.scope().path(some.path());
        if (path.field().isUndefined()) {
            return negated ? Filter.All.EVERY : new Filter.Not(Filter.All.EVERY);
        }
        if (!path.endsInLink()) {
            throw new IllegalArgumentException(
                    path.field() + " is not a link, so 'some' cannot be used on it. Test the path to a value.");
        }
        Filter filter = across(path.links(), 0, shape, false, (target, unused) -> {
            Filter inner = bind(some.criteria(), target, false, depth);
            return inner.matches(null) ? Filter.all(List.of(new Filter.Present(), inner)) : inner;
        });
        return negated ? new Filter.Not(filter) : filter;
    }

    private static Filter condition(Criteria.Condition condition, WantedSlots shape, boolean negated) {
        Path path = shape.scope().path(condition.path());
        List<Step> steps = path.steps();
        if (steps.isEmpty()) {
            return onField(path.field(), condition, shape, negated);
        }
        Step last = steps.get(steps.size() - 1);
        if (path.endsInLink() && path.field().isId() && last.many() && isAboutMembers(condition)) {
            return across(
                    steps.subList(0, steps.size() - 1),
                    0,
                    shape,
                    negated,
                    (owner, not) -> onMembers(last, condition, owner, not));
        }
        return across(steps, 0, shape, negated, (target, not) -> onField(path.field(), condition, target, not));
    }

    private static Filter across(
            List<Step> steps,
            int at,
            WantedSlots shape,
            boolean negated,
            BiFunction<WantedSlots, Boolean, Filter> end) {
        if (at == steps.size()) {
            return end.apply(shape, negated);
        }
        Step step = steps.get(at);
        shape.want(step);
        WantedSlots target = new WantedSlots(step.target());
        Filter filter = new Filter.Across(step, target, across(steps, at + 1, target, negated && !step.many(), end));
        return negated && step.many() ? new Filter.Not(filter) : filter;
    }

    /** Tests a to-many link as a whole. It is never null, so null and empty are the same. */
    private static Filter onMembers(Step step, Criteria.Condition condition, WantedSlots owner, boolean negated) {
        boolean contains = isContains(condition);
        Filter some = across(
                List.of(step),
                0,
                owner,
                false,
                (target, unused) -> contains ? member(step.target().id(), condition) : Filter.All.EVERY);
        boolean opposite = condition.operator().negative() != negated;
        return contains != opposite ? some : new Filter.Not(some);
    }

    private static Filter onField(Field field, Criteria.Condition condition, WantedSlots shape, boolean negated) {
        shape.want(field);
        Operator operator = condition.operator();
        boolean opposite = operator.negative() != negated;
        boolean mayBeEmpty = field.isUndefined() || field.type() instanceof ValueType.MapOf;
        if (field.endsInCollection() ? isAboutMembers(condition) : mayBeEmpty && isAboutEmptiness(operator)) {
            return onCollection(field, condition, negated);
        }
        Matchers matchers = new Matchers(field, condition);
        if (!field.many()) {
            return new Filter.Test(
                    field, matchers.of(operator, opposite), matchers.folds(), described(condition, negated));
        }
        Matcher matcher = matchers.of(operator, operator.negative());
        Filter some = new Filter.Test(field, matcher, matchers.folds(), described(condition, false));
        return negated ? new Filter.Not(some) : some;
    }

    private static Filter onCollection(Field field, Criteria.Condition condition, boolean negated) {
        Operator operator = condition.operator();
        if (isContains(condition)) {
            Filter some = member(field, condition);
            return operator.negative() != negated ? new Filter.Not(some) : some;
        }
        Matcher matcher = isAboutEmptiness(operator) ? Matcher.Other.withoutMembers() : new Matcher.Missing();
        Filter test = new Filter.Test(
                field.collections(),
                operator.negative() ? matcher.opposite() : matcher,
                false,
                described(condition, false));
        return negated ? new Filter.Not(test) : test;
    }

    private static Filter member(Field field, Criteria.Condition condition) {
        Criteria.Condition equal =
                new Criteria.Condition(condition.path(), Operator.EQUAL, condition.arguments(), condition.ignoreCase());
        Matchers matchers = new Matchers(field, equal);
        return new Filter.Test(field, matchers.of(Operator.IN, false), matchers.folds(), described(equal, false));
    }

    private static UnaryOperator<String> described(Criteria.Condition source, boolean negated) {
        return field -> {
            Criteria test = new Criteria.Condition(field, source.operator(), source.arguments(), source.ignoreCase());
            return (negated ? test.negate() : test).toString();
        };
    }

    private static boolean isAboutEmptiness(Operator operator) {
        return operator == Operator.IS_EMPTY || operator == Operator.IS_NOT_EMPTY;
    }

    private static boolean isContains(Criteria.Condition condition) {
        return condition.operator() == Operator.CONTAINING || condition.operator() == Operator.NOT_CONTAINING;
    }

    /** Tells whether a condition on a collection is about the collection, and not about some element of it. */
    private static boolean isAboutMembers(Criteria.Condition condition) {
        return switch (condition.operator()) {
            case IS_NULL, IS_NOT_NULL, IS_EMPTY, IS_NOT_EMPTY, CONTAINING, NOT_CONTAINING -> true;
            case EQUAL, NOT_EQUAL -> condition.arguments().get(0) == null;
            default -> false;
        };
    }
}
