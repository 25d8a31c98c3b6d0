package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Display;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Criteria.Condition} tests. The methods of {@link Where} give the meaning of each.
 *
 * <p>Constants may be added.
 */
public enum Operator {
    EQUAL("=", 1),
    NOT_EQUAL("<>", 1),
    LESS_THAN("<", 1),
    AT_MOST("<=", 1),
    GREATER_THAN(">", 1),
    AT_LEAST(">=", 1),
    BETWEEN("between", 2),
    IN("in", -1),
    NOT_IN("not in", -1),
    IS_NULL("is null", 0),
    IS_NOT_NULL("is not null", 0),
    IS_EMPTY("is empty", 0),
    IS_NOT_EMPTY("is not empty", 0),
    LIKE("like", 1),
    NOT_LIKE("not like", 1),
    STARTING_WITH("starts with", 1),
    ENDING_WITH("ends with", 1),
    CONTAINING("contains", 1),
    NOT_CONTAINING("does not contain", 1),
    MATCHING("matches", 1);

    private static final int SHOWN_ARGUMENTS = 5;

    private final String words;
    private final int argumentCount;

    Operator(String words, int argumentCount) {
        this.words = words;
        this.argumentCount = argumentCount;
    }

    void checkCount(String path, int count) {
        if (argumentCount >= 0 && count != argumentCount) {
            throw new IllegalArgumentException("The condition '" + path + " " + words + "' takes " + argumentCount
                    + " arguments, but has " + count + ".");
        }
    }

    /** Tells whether this is the opposite of another operator, for a value that is not missing. */
    boolean negative() {
        return switch (this) {
            case NOT_EQUAL, NOT_IN, IS_NOT_NULL, IS_NOT_EMPTY, NOT_LIKE, NOT_CONTAINING -> true;
            default -> false;
        };
    }

    String describe(List<@Nullable Object> arguments) {
        if (argumentCount == 0) {
            return words;
        }
        String shown = arguments.stream()
                .limit(SHOWN_ARGUMENTS)
                .map(Display::value)
                .collect(Collectors.joining(this == BETWEEN ? " and " : ", "));
        int more = arguments.size() - SHOWN_ARGUMENTS;
        return words + " " + (argumentCount > 0 ? shown : "(" + shown + (more > 0 ? " and " + more + " more)" : ")"));
    }
}
