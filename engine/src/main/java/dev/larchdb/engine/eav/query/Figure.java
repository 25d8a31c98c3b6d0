package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.ValueForm;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One aggregate of one group. Sums are kept as decimals, so that no order of adding can change them. */
final class Figure {
    private final Aggregate.Kind kind;
    private long count;
    private BigDecimal sum = BigDecimal.ZERO;
    private double infinite;
    private boolean floating;
    private @Nullable Object extreme;

    Figure(Aggregate.Kind kind) {
        this.kind = kind;
    }

    void add(Object value) {
        switch (kind) {
            case COUNT -> count++;
            case MIN -> extreme = extreme == null || Values.compare(value, extreme) < 0 ? value : extreme;
            case MAX -> extreme = Values.compare(value, extreme) > 0 ? value : extreme;
            case SUM, AVG -> {
                if (value instanceof Number number) {
                    addNumber(number);
                }
            }
        }
    }

    /** Adds what another figure has gathered from later entities. */
    void merge(Figure later) {
        count += later.count;
        sum = sum.add(later.sum);
        infinite += later.infinite;
        floating |= later.floating;
        if (later.extreme != null) {
            add(later.extreme);
        }
    }

    private void addNumber(Number number) {
        count++;
        floating |= Numbers.isFloating(number);
        if (Numbers.isFinite(number)) {
            sum = sum.add(Numbers.decimal(number));
        } else {
            infinite += number.doubleValue();
        }
    }

    @Nullable
    Object result() {
        if (kind == Aggregate.Kind.COUNT) {
            return count;
        }
        if (count == 0) {
            return extreme;
        }
        BigDecimal exact =
                kind == Aggregate.Kind.SUM ? sum : sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128);
        if (!floating) {
            return exact;
        }
        return infinite == 0 ? exact.doubleValue() : infinite;
    }

    /** The form of one group's unfinished figures. */
    record Partial(List<Aggregate> aggregates) implements Form<Figure[]> {
        Figure[] fresh() {
            Figure[] figures = new Figure[aggregates.size()];
            Arrays.setAll(figures, i -> new Figure(aggregates.get(i).kind()));
            return figures;
        }

        @Override
        public long weigh(Figure[] figures) {
            long weight = 16;
            for (Figure figure : figures) {
                weight += 96 + ValueForm.weighValue(figure.extreme);
            }
            return weight;
        }

        @Override
        public void write(KeyWriter out, Figure[] figures) {
            for (Figure figure : figures) {
                out.longValue(figure.count).bool(figure.floating).doubleValue(figure.infinite);
                ValueForm.writeValue(out, figure.sum);
                ValueForm.writeValue(out, figure.extreme);
            }
        }

        @Override
        public Figure[] read(KeyReader in) {
            Figure[] figures = fresh();
            for (Figure figure : figures) {
                figure.count = in.longValue();
                figure.floating = in.bool();
                figure.infinite = in.doubleValue();
                figure.sum = (BigDecimal) ValueForm.VALUE.read(in);
                figure.extreme = ValueForm.readValue(in);
            }
            return figures;
        }
    }
}
