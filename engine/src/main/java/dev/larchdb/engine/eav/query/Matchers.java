package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.CaseFolding;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Interval;
import dev.larchdb.engine.eav.query.internal.filter.Matcher;
import dev.larchdb.engine.eav.query.internal.filter.Operand;
import dev.larchdb.engine.eav.query.internal.filter.TextPattern;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Turns an operator and its arguments into the test of one field's values, with SQL's rules for null. */
final class Matchers {
    private final Field field;
    private final Criteria.Condition condition;
    private final boolean fold;

    Matchers(Field field, Criteria.Condition condition) {
        this.field = field;
        this.condition = condition;
        this.fold = condition.ignoreCase() && condition.operator() != Operator.MATCHING;
        if (condition.ignoreCase()) {
            requireText("ignore case");
        }
    }

    /** Tells whether values must be folded before they are tested. */
    boolean folds() {
        return fold;
    }

    /** Returns the test for an operator without its "not", or for the opposite of that. */
    Matcher of(Operator operator, boolean opposite) {
        List<@Nullable Object> arguments = condition.arguments();
        boolean unknown = arguments.contains(null);
        Matcher matcher = switch (operator) {
            case IS_NULL, IS_NOT_NULL -> new Matcher.Missing();
            case EQUAL, NOT_EQUAL -> unknown ? new Matcher.Missing() : Matcher.Within.oneOf(arguments, field, fold);
            case IN, NOT_IN -> unknown && opposite ? null : Matcher.Within.oneOf(arguments, field, fold);
            case IS_EMPTY, IS_NOT_EMPTY -> {
                requireText("be empty");
                yield Matcher.Within.oneOf(List.of(""), field, fold);
            }
            case LESS_THAN, AT_MOST, GREATER_THAN, AT_LEAST, BETWEEN -> range(operator, unknown);
            case LIKE, NOT_LIKE, STARTING_WITH, ENDING_WITH, CONTAINING, NOT_CONTAINING, MATCHING -> text(operator);
        };
        if (matcher == null) {
            return Matcher.Within.NOTHING;
        }
        return opposite ? matcher.opposite() : matcher;
    }

    private @Nullable Matcher range(Operator operator, boolean unknown) {
        if (!Values.isOrdered(field.type())) {
            throw new IllegalArgumentException(
                    field + " has parts, and so no order. Compare one of its parts, or test it for equality.");
        }
        if (unknown) {
            return null;
        }
        Operand first = operand(0);
        Interval interval = switch (operator) {
            case LESS_THAN, AT_MOST -> Interval.between(null, false, first, operator == Operator.AT_MOST);
            case GREATER_THAN, AT_LEAST -> Interval.between(first, operator == Operator.AT_LEAST, null, false);
            default -> Interval.between(first, true, operand(1), true);
        };
        Matcher within = Matcher.Within.of(interval);
        if (field.type() == ValueType.Scalar.ANY && first != null && first.value() != null) {
            int kind = Values.kind(first.value());
            return new Matcher.Other(value -> value != null && Values.kind(value) == kind && within.test(value));
        }
        return within;
    }

    private @Nullable Operand operand(int position) {
        Object argument = condition.arguments().get(position);
        return argument == null ? null : Operand.of(argument, field, fold);
    }

    private @Nullable Matcher text(Operator operator) {
        requireText("be searched for text");
        Object argument = condition.arguments().get(0);
        if (argument == null) {
            return null;
        }
        if (!(argument instanceof String given)) {
            throw new IllegalArgumentException("The condition '" + condition + "' needs a String.");
        }
        if (operator == Operator.MATCHING) {
            return Matcher.Other.matching(regex(given), field);
        }
        String text = fold ? CaseFolding.fold(given) : given;
        TextPattern pattern = switch (operator) {
            case LIKE, NOT_LIKE -> TextPattern.like(text);
            case STARTING_WITH -> TextPattern.literal(false, text, true);
            case ENDING_WITH -> TextPattern.literal(true, text, false);
            default -> TextPattern.literal(true, text, true);
        };
        return new Matcher.Text(pattern);
    }

    private Pattern regex(String text) {
        try {
            return Pattern.compile(text, condition.ignoreCase() ? Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE : 0);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "The condition '" + condition + "' has a bad regular expression: " + e.getDescription() + ".", e);
        }
    }

    private void requireText(String action) {
        if (!Values.isText(field.type())) {
            throw new IllegalArgumentException(field + " is not text, and so cannot " + action + ".");
        }
    }
}
