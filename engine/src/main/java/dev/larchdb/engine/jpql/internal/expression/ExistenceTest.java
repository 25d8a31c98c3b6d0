package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.internal.spill.Feed;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells whether a subquery has a row, or has none. */
public record ExistenceTest(Subquery query, boolean negated) implements Condition {
    @Override
    public Object evaluate(Frame frame) {
        Object found =
                query.isCorrelated() ? query.answer(this, frame, this::hasRow) : frame.once(this, () -> hasRow(frame));
        return Boolean.TRUE.equals(found) != negated;
    }

    @Override
    public List<Expression> operands() {
        return List.of(query);
    }

    @Override
    public String toString() {
        return (negated ? "not exists " : "exists ") + query;
    }

    private boolean hasRow(Frame frame) {
        try (Feed<@Nullable Object[]> rows = query.rows(frame)) {
            return rows.next() != null;
        }
    }
}
