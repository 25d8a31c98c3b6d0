package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.filter.Interval;
import dev.larchdb.engine.eav.query.internal.filter.Matcher;
import dev.larchdb.engine.eav.query.internal.filter.Operand;
import dev.larchdb.engine.eav.query.internal.filter.TextPattern;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Connective;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.ListTest;
import dev.larchdb.engine.jpql.internal.expression.MemberTest;
import dev.larchdb.engine.jpql.internal.expression.NullTest;
import dev.larchdb.engine.jpql.internal.expression.PatternTest;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.expression.QuantifiedTest;
import dev.larchdb.engine.jpql.internal.expression.Size;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Offers the conditions on one source to the planner, as filters that pass exactly where they are true.
 *
 * @param known the sources that stand at a row, whose values therefore count as constants
 */
record Pushdown(Frame frame, Alias source, long known) {
    /** Returns the filter, or null if the planner has none that means the same. */
    @Nullable
    Filter of(Expression condition) {
        if (condition instanceof Connective connective) {
            List<Filter> parts = new ArrayList<>();
            for (Expression part : connective.operands()) {
                Filter filter = of(part);
                if (filter == null) {
                    return null;
                }
                parts.add(filter);
            }
            return connective.all() ? Filter.all(parts) : new Filter.Any(parts);
        } else if (condition instanceof Comparison comparison) {
            return comparison(isKnown(comparison.right()) ? comparison : comparison.mirrored());
        } else if (condition instanceof NullTest test) {
            return on(
                    test.value(),
                    condition,
                    false,
                    field -> test.negated() ? Matcher.Within.PRESENT : new Matcher.Missing());
        } else if (condition instanceof ListTest test) {
            return listTest(test);
        } else if (condition instanceof QuantifiedTest test && isOwn(test.value())) {
            List<Object> few = test.fewValues(frame);
            return few == null
                    ? null
                    : on(test.value(), condition, false, field -> Matcher.Within.oneOf(few, field, false));
        } else if (condition instanceof PatternTest test && test.isFixed()) {
            TextPattern pattern = test.compile(frame);
            return on(
                    test.text(),
                    condition,
                    test.ignoreCase(),
                    field -> field.type() == ValueType.Scalar.ANY ? null : patternMatcher(pattern, test.negated()));
        }
        return condition instanceof MemberTest test && !test.negated() && isKnown(test.value())
                ? memberTest(test)
                : null;
    }

    /**
     * Returns a filter that passes wherever {@code lower(x) = 'text'} or {@code lower(x) like 'pattern'} is true, and that an
     * index which ignores case serves.
     */
    @Nullable
    Filter wider(Expression condition) {
        if (condition instanceof PatternTest test) {
            return wider(test);
        }
        if (!(condition instanceof Comparison any) || any.relop() != Relop.EQUAL) {
            return null;
        }
        Comparison comparison = isKnown(any.right()) ? any : any.mirrored();
        // Beyond ASCII, lower case and the folding of an index can differ.
        return comparison.left() instanceof Application call
                        && call.function().equals("lower")
                        && isKnown(comparison.right())
                        && comparison.right().evaluate(frame) instanceof String text
                        && text.chars().allMatch(character -> character < 0x80)
                ? on(call.operands().get(0), condition, true, field -> Matcher.Within.oneOf(List.of(text), field, true))
                : null;
    }

    /** Returns one filter for a lower and then an upper bound of the same value, or null if the conditions are no such pair. */
    @Nullable
    Filter between(Expression first, Expression second) {
        if (!(first instanceof Comparison low && second instanceof Comparison high)
                || (low.relop() != Relop.GREATER && low.relop() != Relop.AT_LEAST)
                || (high.relop() != Relop.LESS && high.relop() != Relop.AT_MOST)
                || !low.left().equals(high.left())
                || !isKnown(low.right())
                || !isKnown(high.right())) {
            return null;
        }
        return on(low.left(), new Connective(true, List.of(low, high)), false, field -> {
            Object from = low.right().evaluate(frame);
            Object to = high.right().evaluate(frame);
            if (from == null || to == null || field.type() == ValueType.Scalar.ANY || !Values.isOrdered(field.type())) {
                return null;
            }
            return Matcher.Within.of(Interval.between(
                    Operand.of(from, field, false),
                    low.relop() == Relop.AT_LEAST,
                    Operand.of(to, field, false),
                    high.relop() == Relop.AT_MOST));
        });
    }

    /** The lower case of one letter is two characters, so a wildcard for one could match there and not in the folded text. */
    private @Nullable Filter wider(PatternTest test) {
        if (test.negated()
                || !test.isFixed()
                || !(test.text() instanceof Application call && call.function().equals("lower"))) {
            return null;
        }
        TextPattern pattern = test.compile(frame);
        return pattern != null && pattern.isAsciiWithoutSingleWildcards()
                ? on(
                        call.operands().get(0),
                        test,
                        true,
                        field -> field.type() == ValueType.Scalar.STRING ? new Matcher.Text(pattern.folded()) : null)
                : null;
    }

    private @Nullable Filter comparison(Comparison test) {
        Relop relop = test.relop();
        if (!isKnown(test.right())) {
            return null;
        } else if (test.left() instanceof Size size && size.plural() instanceof Plural.Linked linked) {
            boolean notEmpty = relop == Relop.GREATER
                    && Integer.valueOf(0).equals(test.right().evaluate(frame));
            return notEmpty ? across(linked, shape -> Filter.All.EVERY) : null;
        }
        return on(test.left(), test, false, field -> {
            Object value = test.right().evaluate(frame);
            if (value == null) {
                return Matcher.Within.NOTHING;
            } else if (!relop.needsOrder()) {
                Matcher equal = Matcher.Within.oneOf(List.of(value), field, false);
                return relop == Relop.EQUAL ? equal : equal.opposite();
            } else if (field.type() == ValueType.Scalar.ANY || !Values.isOrdered(field.type())) {
                return null;
            }
            Operand bound = Operand.of(value, field, false);
            return Matcher.Within.of(
                    relop == Relop.LESS || relop == Relop.AT_MOST
                            ? Interval.between(null, false, bound, relop == Relop.AT_MOST)
                            : Interval.between(bound, relop == Relop.AT_LEAST, null, false));
        });
    }

    private @Nullable Filter listTest(ListTest test) {
        ListTest.Choices choices = test.choices(frame);
        if (test.negated() && choices.values().isEmpty() && !choices.withNull()) {
            return Filter.All.EVERY;
        }
        return on(test.value(), test, false, field -> {
            Matcher any = Matcher.Within.oneOf(choices.values(), field, false);
            return !test.negated() ? any : choices.withNull() ? Matcher.Within.NOTHING : any.opposite();
        });
    }

    private static Matcher patternMatcher(@Nullable TextPattern pattern, boolean negated) {
        if (pattern == null) {
            return Matcher.Within.NOTHING;
        }
        return negated ? new Matcher.Text(pattern).opposite() : new Matcher.Text(pattern);
    }

    private @Nullable Filter memberTest(MemberTest test) {
        Object sought = test.value().evaluate(frame);
        Function<Field, @Nullable Matcher> equal =
                field -> Matcher.Within.oneOf(Collections.singletonList(sought), field, false);
        if (test.plural() instanceof Plural.Linked linked) {
            return across(linked, shape -> test(shape, shape.scope().id(), test, false, equal));
        }
        boolean ofSimpleValues = Values.isOrdered(test.plural().member().stored())
                && test.plural().holder().term().key() == null;
        if (!ofSimpleValues
                || !(test.plural().holder() instanceof Column column)
                || column.field() == null
                || !isOwn(column)) {
            return null;
        }
        Field elements = column.field().elements();
        return along(column.alias().route(), shape -> test(shape, elements, test, false, equal));
    }

    private @Nullable Filter on(
            Expression value, Expression condition, boolean fold, Function<Field, @Nullable Matcher> matcher) {
        if (!(value instanceof Column column)
                || column.field() == null
                || !isOwn(column)
                || Kind.of(column.term()) == Kind.COLLECTION) {
            return null;
        }
        Field field = column.field();
        return along(column.alias().route(), shape -> test(shape, field, condition, fold, matcher));
    }

    private static @Nullable Filter test(
            WantedSlots shape,
            Field field,
            Expression condition,
            boolean fold,
            Function<Field, @Nullable Matcher> matchers) {
        shape.want(field);
        Matcher matcher;
        try {
            matcher = matchers.apply(field);
        } catch (StatementException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            // A past schema has another type there. The condition itself still compares the values.
            return null;
        }
        return matcher == null ? null : new Filter.Test(field, matcher, fold, name -> condition.toString());
    }

    private @Nullable Filter across(Plural.Linked linked, Function<WantedSlots, @Nullable Filter> end) {
        List<Step> route =
                linked.owner().source() == source.source() ? linked.owner().route() : null;
        if (route == null || linked.step() == null || !linked.step().many()) {
            return null;
        }
        route.add(linked.step());
        return along(route, end);
    }

    private @Nullable Filter along(@Nullable List<Step> route, Function<WantedSlots, @Nullable Filter> end) {
        WantedSlots shape = source.shape();
        return route == null || shape == null ? null : along(route, 0, shape, end);
    }

    private static @Nullable Filter along(
            List<Step> route, int at, WantedSlots shape, Function<WantedSlots, @Nullable Filter> end) {
        if (at == route.size()) {
            return end.apply(shape);
        }
        Step step = route.get(at);
        shape.want(step);
        WantedSlots target = new WantedSlots(step.target());
        Filter filter = along(route, at + 1, target, end);
        return filter == null ? null : new Filter.Across(step, target, filter);
    }

    private boolean isOwn(Expression value) {
        return value.sources() == source.source();
    }

    private boolean isKnown(Expression value) {
        return (value.sources() & ~known) == 0;
    }
}
