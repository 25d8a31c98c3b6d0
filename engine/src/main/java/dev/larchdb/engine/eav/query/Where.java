package dev.larchdb.engine.eav.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A path that waits for its test. Numbers compare by value, whatever their type or scale, and strings by code point.
 * Only {@link #is} and {@link #isNot} give a null argument a meaning; with any other test it matches nothing.
 */
public final class Where {
    private final String path;
    private final boolean ignoreCase;

    Where(String path, boolean ignoreCase) {
        this.path = path;
        this.ignoreCase = ignoreCase;
    }

    /** Makes the test ignore the case of letters, in the same way in every locale. */
    public Where ignoringCase() {
        return new Where(path, true);
    }

    /** Tests for equality; null stands for {@link #isNull()}. */
    public Criteria is(@Nullable Object value) {
        return test(Operator.EQUAL, value);
    }

    /** Matches a value that is present and differs; null stands for {@link #isNotNull()}. */
    public Criteria isNot(@Nullable Object value) {
        return test(Operator.NOT_EQUAL, value);
    }

    public Criteria lessThan(@Nullable Object value) {
        return test(Operator.LESS_THAN, value);
    }

    public Criteria atMost(@Nullable Object value) {
        return test(Operator.AT_MOST, value);
    }

    public Criteria greaterThan(@Nullable Object value) {
        return test(Operator.GREATER_THAN, value);
    }

    public Criteria atLeast(@Nullable Object value) {
        return test(Operator.AT_LEAST, value);
    }

    /** Includes both bounds, and matches nothing when they are reversed. */
    public Criteria between(@Nullable Object low, @Nullable Object high) {
        return condition(Operator.BETWEEN, Arrays.asList(low, high));
    }

    public Criteria in(Collection<?> values) {
        return condition(Operator.IN, new ArrayList<>(values));
    }

    public Criteria in(@Nullable Object... values) {
        return in(Arrays.asList(values));
    }

    /** Matches a value that is present and not among these. As in SQL, a null among them makes it match nothing. */
    public Criteria notIn(Collection<?> values) {
        return condition(Operator.NOT_IN, new ArrayList<>(values));
    }

    public Criteria notIn(@Nullable Object... values) {
        return notIn(Arrays.asList(values));
    }

    /** Matches a missing value, also where a to-one link on the way is missing. */
    public Criteria isNull() {
        return condition(Operator.IS_NULL, List.of());
    }

    public Criteria isNotNull() {
        return condition(Operator.IS_NOT_NULL, List.of());
    }

    /** Matches a collection, map or to-many link without members, a null one too, and the empty string. */
    public Criteria isEmpty() {
        return condition(Operator.IS_EMPTY, List.of());
    }

    public Criteria isNotEmpty() {
        return condition(Operator.IS_NOT_EMPTY, List.of());
    }

    /** Matches a pattern in which {@code %} is any text, {@code _} any character, and a backslash escapes. */
    public Criteria like(@Nullable String pattern) {
        return test(Operator.LIKE, pattern);
    }

    public Criteria notLike(@Nullable String pattern) {
        return test(Operator.NOT_LIKE, pattern);
    }

    public Criteria startingWith(@Nullable String text) {
        return test(Operator.STARTING_WITH, text);
    }

    public Criteria endingWith(@Nullable String text) {
        return test(Operator.ENDING_WITH, text);
    }

    /** Matches a string that has this text in it, or a collection or to-many link that has this member. */
    public Criteria containing(@Nullable Object value) {
        return test(Operator.CONTAINING, value);
    }

    public Criteria notContaining(@Nullable Object value) {
        return test(Operator.NOT_CONTAINING, value);
    }

    /** Matches a string that the {@linkplain java.util.regex.Pattern regular expression} matches as a whole. */
    public Criteria matching(@Nullable String regex) {
        return test(Operator.MATCHING, regex);
    }

    /** On a link, asks for one and the same target to meet all of the criteria, whose paths start at the target. */
    public Criteria some(Criteria criteria) {
        return new Criteria.Some(path, criteria);
    }

    private Criteria test(Operator operator, @Nullable Object value) {
        return condition(operator, Collections.singletonList(value));
    }

    private Criteria condition(Operator operator, List<@Nullable Object> arguments) {
        return new Criteria.Condition(path, operator, arguments, ignoreCase);
    }
}
