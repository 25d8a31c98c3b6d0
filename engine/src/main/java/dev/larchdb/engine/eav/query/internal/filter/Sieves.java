package dev.larchdb.engine.eav.query.internal.filter;

import dev.larchdb.engine.eav.internal.column.Sieve;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.List;
import java.util.Set;

/** Finds what a scan can tell of a filter from the columns alone. */
public final class Sieves {
    private static final Set<ValueType> WHOLE = Set.of(Scalar.BYTE, Scalar.SHORT, Scalar.INT, Scalar.LONG);

    private Sieves() {}

    /** Returns a sieve that drops only entities which fail the filter. */
    public static Sieve of(Filter filter) {
        Sieve all = Sieve.NONE;
        for (Filter conjunct : filter.conjuncts()) {
            if (conjunct instanceof Filter.Test test
                    && test.field().inRow()
                    && test.field().moves().isEmpty()
                    && Values.isOrdered(test.field().type())) {
                all = all.and(of(test.field(), test.matcher(), test.fold()));
            }
        }
        return all;
    }

    private static Sieve of(Field field, Matcher matcher, boolean fold) {
        if (matcher instanceof Matcher.Text text) {
            return Sieve.containing(field.slot(), text.pattern().longestLiteral(), fold);
        }
        return matcher instanceof Matcher.Within within && !within.equals(Matcher.Within.PRESENT)
                ? within(field, within, fold)
                : Sieve.NONE;
    }

    private static Sieve within(Field field, Matcher.Within within, boolean fold) {
        List<Interval> intervals = within.intervals();
        if (WHOLE.contains(field.type()) && !intervals.isEmpty()) {
            return Sieve.between(
                    field.slot(),
                    intervals.get(0).low() instanceof Number low ? low.longValue() : Long.MIN_VALUE,
                    intervals.get(intervals.size() - 1).high() instanceof Number high
                            ? high.longValue()
                            : Long.MAX_VALUE);
        } else if (field.type() == Scalar.STRING
                && intervals.size() == 1
                && intervals.get(0).isPoint()
                && intervals.get(0).low() instanceof String text) {
            return Sieve.containing(field.slot(), text, fold);
        }
        return fold ? Sieve.NONE : Sieve.passing(field.slot(), within);
    }
}
