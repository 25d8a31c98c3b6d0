package dev.larchdb.jpa.query;

import jakarta.persistence.Tuple;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;

/** What a piece of work gave, as a text that is the same wherever the values and their types are. */
@SuppressWarnings("JavaUtilDate")
final class Outcome {
    /** A list whose order counts. */
    record InOrder(List<?> results) {}

    private Outcome() {}

    static String of(Object result) {
        if (result instanceof InOrder ordered) {
            return ordered.results().stream().map(Outcome::of).toList().toString();
        } else if (result instanceof Collection<?> all) {
            return all.stream().map(Outcome::of).sorted().toList().toString();
        } else if (result instanceof Object[] row) {
            return row.getClass().getSimpleName() + of(new InOrder(Arrays.asList(row)));
        } else if (result instanceof Tuple tuple) {
            return "Tuple" + of(new InOrder(Arrays.asList(tuple.toArray())));
        } else if (result instanceof Map.Entry<?, ?> entry) {
            return of(entry.getKey()) + "=" + of(entry.getValue());
        } else if (result instanceof Map<?, ?> map) {
            return "Map" + of(map.entrySet());
        } else if (result instanceof Library.Pair pair) {
            return "Pair(" + of(pair.first()) + ", " + of(pair.second()) + ")";
        } else if (result instanceof Date date) {
            return "Date " + date.getTime();
        } else if (result instanceof Number number) {
            BigDecimal rounded = new BigDecimal(number.toString(), new MathContext(10));
            return number.getClass().getSimpleName() + " "
                    + rounded.stripTrailingZeros().toPlainString();
        }
        return result instanceof String ? "'" + result + "'" : String.valueOf(result);
    }
}
