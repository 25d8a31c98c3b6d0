package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate of the rows of a group.
 *
 * @param number its place among the aggregates of its query
 * @param sources those of its query, on all of which even {@code count(*)} depends
 */
public record Summary(int number, Tally.Measure measure, boolean distinct, Expression value, Term term, long sources)
        implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        return frame.aggregate(number);
    }

    /** Returns what a tally has found in the type that the language gives this aggregate. */
    public @Nullable Object typed(@Nullable Object figure) {
        if (!(figure instanceof BigDecimal exact) || measure == Tally.Measure.MIN || measure == Tally.Measure.MAX) {
            return figure;
        }
        ValueType.Scalar type = (ValueType.Scalar) term.stored();
        if (type == ValueType.Scalar.DOUBLE) {
            return exact.doubleValue();
        }
        Number fitted = Numbers.fit(exact, type);
        if (fitted == null && type == ValueType.Scalar.LONG && exact.scale() <= 0) {
            throw Excerpt.NONE.mistake(
                    this + " is " + exact + ", which does not fit in a Long. Cast its operand to BigDecimal.");
        }
        return fitted != null ? fitted : exact;
    }

    @Override
    public String toString() {
        return measure.name().toLowerCase(Locale.ROOT) + "(" + (distinct ? "distinct " : "") + value + ")";
    }
}
