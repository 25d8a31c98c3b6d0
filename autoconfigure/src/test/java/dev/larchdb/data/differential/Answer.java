package dev.larchdb.data.differential;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.hibernate.Hibernate;

/**
 * What a database made of a statement: its rows as texts that show each value's Java type, or why it refused.
 *
 * <p>Numbers are rounded, since the digits of a quotient are each database's own.
 */
record Answer(List<String> rows, String refusal) {
    static Answer of(Supplier<List<?>> run) {
        try {
            return new Answer(run.get().stream().map(Answer::show).toList(), null);
        } catch (RuntimeException | AssertionError e) {
            return new Answer(List.of(), e.toString());
        }
    }

    boolean refused() {
        return refusal != null;
    }

    Answer sorted() {
        return new Answer(rows.stream().sorted().toList(), refusal);
    }

    @Override
    public String toString() {
        return refused() ? refusal : rows.size() + " " + rows;
    }

    private static String show(Object value) {
        if (value == null) {
            return "null";
        } else if (value instanceof Object[] row) {
            return Arrays.stream(row).map(Answer::show).collect(Collectors.joining(", ", "(", ")"));
        } else if (value instanceof Store.Named entity) {
            return Hibernate.getClass(entity).getSimpleName() + "#" + entity.id();
        } else if (value instanceof Store.Pair pair) {
            return "Pair" + show(new Object[] {pair.first(), pair.second()});
        } else if (value instanceof Map.Entry<?, ?> entry) {
            return "Entry" + show(new Object[] {entry.getKey(), entry.getValue()});
        } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            MathContext digits = new MathContext(
                    number instanceof Float ? 5 : number instanceof Double || number instanceof BigDecimal ? 9 : 0);
            return value.getClass().getSimpleName() + " "
                    + new BigDecimal(number.toString())
                            .round(digits)
                            .stripTrailingZeros()
                            .toPlainString();
        }
        return value instanceof String ? "'" + value + "'" : value.getClass().getSimpleName() + " " + value;
    }
}
