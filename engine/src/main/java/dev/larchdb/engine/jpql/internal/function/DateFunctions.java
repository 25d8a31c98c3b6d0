package dev.larchdb.engine.jpql.internal.function;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** {@code extract}, and the functions that are short for it. */
final class DateFunctions {
    private static final Map<String, TemporalField> FIELDS = Map.of(
            "year",
            ChronoField.YEAR,
            "quarter",
            IsoFields.QUARTER_OF_YEAR,
            "month",
            ChronoField.MONTH_OF_YEAR,
            "week",
            IsoFields.WEEK_OF_WEEK_BASED_YEAR,
            "day",
            ChronoField.DAY_OF_MONTH,
            "day of month",
            ChronoField.DAY_OF_MONTH,
            "day of year",
            ChronoField.DAY_OF_YEAR,
            "day of week",
            WeekFields.SUNDAY_START.dayOfWeek(),
            "hour",
            ChronoField.HOUR_OF_DAY,
            "minute",
            ChronoField.MINUTE_OF_HOUR);

    private static final List<String> PARTS =
            List.of("year", "quarter", "month", "week", "day", "hour", "minute", "second", "date", "time");

    private DateFunctions() {}

    static void addTo(Map<String, Builtin> all) {
        List<Term> any = List.of(PlainTerm.UNKNOWN);
        all.put(
                "extract",
                new Builtin(2, 2, any, (terms, literals) -> extract(String.valueOf(literals.get(1)), terms.get(0))));
        for (String part : PARTS) {
            all.put(part, new Builtin(1, 1, any, (terms, literals) -> extract(part, terms.get(0))));
        }
    }

    private static Builtin.Resolved extract(String part, Term of) {
        if (part.equals("epoch") && (Kind.of(of) == Kind.MOMENT || Kind.of(of) == Kind.UNKNOWN)) {
            return new Builtin.Resolved(PlainTerm.LONG, operands -> epochSecond(operands[0]));
        } else if (part.equals("second of minute")) {
            return new Builtin.Resolved(
                    PlainTerm.DOUBLE,
                    operands -> seconds((LocalTime) Casts.moment(operands[0], Scalar.TIME, of.zone())));
        } else if (!PARTS.contains(part) && !FIELDS.containsKey(part)) {
            throw new IllegalArgumentException("A date has no part \"" + part + "\"." + Suggestion.among(part, PARTS));
        }
        TemporalField field = FIELDS.get(part);
        boolean ofDate = field != null ? field.isDateBased() : part.equals("date");
        Kind kind = Kind.of(of);
        if (kind != Kind.UNKNOWN && kind != Kind.MOMENT && (ofDate || kind != Kind.TIME_OF_DAY)) {
            throw new IllegalArgumentException("A value of the type " + of.name() + " has no " + part + ".");
        }
        Scalar half = ofDate ? Scalar.DATE : Scalar.TIME;
        Function<Object[], TemporalAccessor> read =
                operands -> (TemporalAccessor) Casts.moment(operands[0], half, of.zone());
        if (field != null) {
            return new Builtin.Resolved(
                    PlainTerm.INT, operands -> read.apply(operands).get(field));
        } else if (part.equals("second")) {
            return new Builtin.Resolved(
                    new PlainTerm(Scalar.FLOAT), operands -> (float) seconds((LocalTime) read.apply(operands)));
        }
        return new Builtin.Resolved(new PlainTerm(half), read::apply);
    }

    /** A date without a zone counts as one in UTC, as it does in SQL. */
    private static Long epochSecond(Object moment) {
        return moment instanceof LocalDate || moment instanceof LocalDateTime
                ? ((LocalDateTime) Casts.moment(moment, Scalar.DATE_TIME, ZoneOffset.UTC)).toEpochSecond(ZoneOffset.UTC)
                : ((Instant) Casts.moment(moment, Scalar.INSTANT, ZoneOffset.UTC)).getEpochSecond();
    }

    @SuppressWarnings("JavaLocalTimeGetNano")
    private static double seconds(LocalTime time) {
        return time.getSecond() + time.getNano() / 1e9;
    }
}
