package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A query within another, as the one value that it gives: null if it has no row.
 *
 * @param operands what it reads of the queries around it. With none, it runs once for each execution.
 * @param repeatable whether the same operands always give the same rows, as they do unless it asks for random numbers
 */
public record Subquery(int number, Term term, List<Expression> operands, boolean repeatable, Excerpt at)
        implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        return isCorrelated()
                ? answer(this, frame, this::single)
                : frame.once(this, () -> Optional.ofNullable(single(frame))).orElse(null);
    }

    boolean isCorrelated() {
        return !operands.isEmpty();
    }

    /** Answers the question that an expression asks of this for each row, if it can as it did for an earlier one. */
    @Nullable
    Object answer(Expression asker, Frame frame, Function<Frame, @Nullable Object> question) {
        return repeatable
                ? frame.once(asker, () -> new Answers(operands, frame)).get(question)
                : question.apply(frame);
    }

    Feed<@Nullable Object[]> rows(Frame frame) {
        return frame.subquery(number);
    }

    @Override
    public String toString() {
        return "(subquery " + (number + 1) + ")";
    }

    private @Nullable Object single(Frame frame) {
        try (Feed<@Nullable Object[]> rows = rows(frame)) {
            @Nullable Object[] first = rows.next();
            if (first != null && rows.next() != null) {
                throw at.mistake(
                        "This subquery stands for one value, and has found several. Narrow it, aggregate it, or compare with \"any\".");
            }
            return first == null ? null : first[0];
        }
    }
}
