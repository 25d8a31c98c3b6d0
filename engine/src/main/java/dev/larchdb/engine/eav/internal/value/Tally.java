package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.Grouping;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate of one group. Sums are exact, so that no order of adding can change them: numbers of one scale are added in
 * a long, which is carried over into a decimal when it would overflow or the scale rises.
 */
public final class Tally {
    public enum Measure {
        COUNT,
        SUM,
        AVG,
        MIN,
        MAX
    }

    /** The most digits that a long is sure to hold. */
    private static final int LONG_DIGITS = 18;

    private static final int MILLIONTHS = 6;
    private static final double MILLION = 1e6;

    private static final long[] TENS =
            LongStream.iterate(1, ten -> 10 * ten).limit(LONG_DIGITS + 1).toArray();

    private final Measure measure;
    private long count;
    private BigDecimal carried = BigDecimal.ZERO;
    private long units;
    private int scale;
    private double infinite;
    private boolean floating;
    private @Nullable Object extreme;

    public Tally(Measure measure) {
        this.measure = measure;
    }

    public void add(Object value) {
        if (measure == Measure.COUNT) {
            count++;
        } else if (measure == Measure.MIN) {
            extreme = extreme == null || Values.compare(value, extreme) < 0 ? value : extreme;
        } else if (measure == Measure.MAX) {
            extreme = Values.compare(value, extreme) > 0 ? value : extreme;
        } else if (value instanceof Integer number) {
            addUnits(number, 0);
        } else if (value instanceof Long number) {
            addUnits(number, 0);
        } else if (value instanceof Double number && isInMillionths(number)) {
            floating = true;
            addUnits((long) Math.rint(number * MILLION), MILLIONTHS);
        } else if (value instanceof Number number) {
            addNumber(number);
        }
    }

    /** Adds what another tally has gathered from later entities. */
    private void merge(Tally later) {
        count += later.count;
        carried = carried.add(later.sum());
        infinite += later.infinite;
        floating |= later.floating;
        if (later.extreme != null) {
            add(later.extreme);
        }
    }

    /** Tells whether a double is the one nearest to a decimal of up to 15 digits and six places, as which it then prints. */
    private static boolean isInMillionths(double number) {
        return Math.abs(number) < 1e9 && Math.rint(number * MILLION) / MILLION == number;
    }

    private void addNumber(Number number) {
        floating |= Numbers.isFloating(number);
        if (!Numbers.isFinite(number)) {
            count++;
            infinite += number.doubleValue();
            return;
        }
        BigDecimal decimal = Numbers.decimal(number);
        int places = decimal.scale();
        if (places >= 0 && places <= LONG_DIGITS && decimal.precision() <= LONG_DIGITS) {
            // Unlike unscaledValue(), this makes no BigInteger.
            addUnits(decimal.scaleByPowerOfTen(places).longValue(), places);
        } else {
            count++;
            carried = carried.add(decimal);
        }
    }

    private void addUnits(long more, int places) {
        count++;
        long total = units + more;
        if (places == scale && ((units ^ total) & (more ^ total)) >= 0) {
            units = total;
        } else {
            addOtherUnits(more, places);
        }
    }

    private void addOtherUnits(long more, int places) {
        long most = places < scale ? Long.MAX_VALUE / 2 / TENS[scale - places] : -1;
        if (more >= -most && more <= most && units > Long.MIN_VALUE / 2 && units < Long.MAX_VALUE / 2) {
            units += more * TENS[scale - places];
        } else {
            carried = sum();
            units = more;
            scale = places;
        }
    }

    private BigDecimal sum() {
        BigDecimal recent = BigDecimal.valueOf(units, scale);
        return carried.signum() == 0 && carried.scale() <= scale ? recent : carried.add(recent);
    }

    public @Nullable Object result() {
        if (measure == Measure.COUNT) {
            return count;
        }
        if (count == 0) {
            return extreme;
        }
        BigDecimal exact =
                measure == Measure.SUM ? sum() : sum().divide(BigDecimal.valueOf(count), MathContext.DECIMAL128);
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

        /** Returns a table of the groups of rows that agree in their first values. */
        public Grouping<@Nullable Object[], Tally[]> groups(int width, Scratch scratch) {
            return ValueGroups.byFirst(width, scratch, this, this::fresh, (earlier, later) -> {
                for (int i = 0; i < earlier.length; i++) {
                    earlier[i].merge(later[i]);
                }
                return earlier;
            });
        }

        @Override
        public long weigh(Tally[] tallies) {
            long weight = 16;
            for (Tally tally : tallies) {
                weight += 104 + ValueForm.weighValue(tally.extreme);
            }
            return weight;
        }

        @Override
        public boolean isSteady() {
            return !measures.contains(Measure.MIN) && !measures.contains(Measure.MAX);
        }

        @Override
        public void write(KeyWriter out, Tally[] tallies) {
            for (Tally tally : tallies) {
                out.longValue(tally.count).bool(tally.floating).doubleValue(tally.infinite);
                ValueForm.writeValue(out, tally.sum());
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
                tally.carried = (BigDecimal) ValueForm.VALUE.read(in);
                tally.extreme = ValueForm.readValue(in);
            }
            return tallies;
        }
    }
}
