package dev.larchdb.engine.jpql.internal.function;

import static java.util.Map.entry;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates as text, in English: {@code format} with Java's patterns, and {@code to_char} with the common ones of SQL. */
final class DateFormats {
    private static final Map<String, String> SQL_FIELDS = Map.ofEntries(
            entry("YYYY", "yyyy"),
            entry("YY", "yy"),
            entry("Q", "Q"),
            entry("MM", "MM"),
            entry("DDD", "D"),
            entry("DD", "dd"),
            entry("HH24", "HH"),
            entry("HH12", "hh"),
            entry("HH", "hh"),
            entry("MI", "mm"),
            entry("SS", "ss"));

    private static final Pattern SQL_PART =
            Pattern.compile("(?i)YYYY|YY|Q|MM|DDD|DD|HH24|HH12|HH|MI|SS|[-/,.;: ]|(?s)(.)");

    private DateFormats() {}

    static void addTo(Map<String, Builtin> all) {
        all.put("format", formatting(UnaryOperator.identity()));
        all.put("to_char", formatting(DateFormats::fromSql));
    }

    private static Builtin formatting(UnaryOperator<String> toJava) {
        Function<Object, DateTimeFormatter> compile =
                pattern -> DateTimeFormatter.ofPattern(toJava.apply(pattern.toString()), Locale.ENGLISH);
        return new Builtin(2, 2, List.of(PlainTerm.UNKNOWN, PlainTerm.STRING), (terms, literals) -> {
            ZoneId zone = DateArithmetic.requireTemporal(terms.get(0)).zone();
            Object written = literals.get(1);
            DateTimeFormatter fixed = written == null ? null : compile.apply(written);
            return new Builtin.Resolved(
                    PlainTerm.STRING,
                    a -> (fixed != null ? fixed : compile.apply(a[1])).format(withAllFields(a[0], zone)));
        });
    }

    private static TemporalAccessor withAllFields(Object value, ZoneId zoneOfInstants) {
        if (value instanceof Instant instant) {
            return instant.atZone(zoneOfInstants);
        } else if (value instanceof TemporalAccessor temporal) {
            return value instanceof LocalDate day ? day.atStartOfDay() : temporal;
        }
        throw new IllegalArgumentException(Display.value(value) + " is no date");
    }

    private static String fromSql(String pattern) {
        return SQL_PART.matcher(pattern).replaceAll(part -> {
            if (part.group(1) != null) {
                throw new IllegalArgumentException(
                        "to_char knows only " + String.join(", ", new TreeSet<>(SQL_FIELDS.keySet()))
                                + " and punctuation. For other patterns, use format(x as 'pattern') with those of Java.");
            }
            return Matcher.quoteReplacement(
                    SQL_FIELDS.getOrDefault(part.group().toUpperCase(Locale.ROOT), part.group()));
        });
    }
}
