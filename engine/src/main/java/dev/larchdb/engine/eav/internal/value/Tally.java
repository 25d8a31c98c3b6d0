package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One aggregate of one group. Sums are kept as decimals, so that no order of adding can change them. */
public final class Tally {
    public enum Measure {
        COUNT,
        SUM,
        AVG,
        MIN,
        MAX
    }

    private final Measure measure;
    private long count;
    private BigDecimal sum = BigDecimal.ZERO;
    private double infinite;
    private boolean floating;
    private @Nullable Object extreme;

    public Tally(Measure measure) {
        this.measure = measure;
    }

    public void add(Object value) {
        switch (measure) {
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

    /** Adds what another tally has gathered from later entities. */
    public void merge(Tally later) {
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

    public @Nullable Object result() {
        if (measure == Measure.COUNT) {
            return count;
        }
        if (count == 0) {
            return extreme;
        }
        BigDecimal exact = measure == Measure.SUM ? sum : sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128);
        if (!floating) {
            return exact;
        }
        return infinite == 0 ? exact.doubleValue() : infinite;
    }

    /** The form of one group's unfinished tallies. */
    public record Partial(List<Measure> measures) implements Form<Tally[]> {
        public Tally[] fresh() {
            Tally[] tallies = new Tally[measures.size()];
            Arrays.setAll(tallies, i -> new Tally(measures.get(i)));
            return tallies;
        }

        @Override
        public long weigh(Tally[] tallies) {
            long weight = 16;
            for (Tally tally : tallies) {
                weight += 96 + ValueForm.weighValue(tally.extreme);
            }
            return weight;
        }

        @Override
        public void write(KeyWriter out, Tally[] tallies) {
            for (Tally tally : tallies) {
                out.longValue(tally.count).bool(tally.floating).doubleValue(tally.infinite);
                ValueForm.writeValue(out, tally.sum);
                ValueForm.writeValue(out, tally.extreme);
            }
        }

        @Override
        public Tally[] read(KeyReader in) {
            Tally[] tallies = fresh();
            for (Tally tally : tallies) {
                tally.count = in.longValue();
                tally.floating = in.bool();
                tally.infinite = in.doubleValue();
                tally.sum = (BigDecimal) ValueForm.VALUE.read(in);
                tally.extreme = ValueForm.readValue(in);
            }
            return tallies;
        }
    }
}
