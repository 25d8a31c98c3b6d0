package dev.larchdb.engine.jpql.internal.function;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.TemporalUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Moves, subtracts and truncates dates, by a unit of time that the statement names. */
public final class DateArithmetic {
    private static final Map<String, TemporalUnit> UNITS = new TreeMap<>(Map.of(
            "year",
            ChronoUnit.YEARS,
            "quarter",
            IsoFields.QUARTER_YEARS,
            "month",
            ChronoUnit.MONTHS,
            "week",
            ChronoUnit.WEEKS,
            "day",
            ChronoUnit.DAYS,
            "hour",
            ChronoUnit.HOURS,
            "minute",
            ChronoUnit.MINUTES,
            "second",
            ChronoUnit.SECONDS,
            "millisecond",
            ChronoUnit.MILLIS,
            "nanosecond",
            ChronoUnit.NANOS));

    private DateArithmetic() {}

    public static boolean isUnit(String name) {
        return UNITS.containsKey(name.toLowerCase(Locale.ROOT));
    }

    static void addTo(Map<String, Builtin> all) {
        Term any = PlainTerm.UNKNOWN;
        all.put("timestampadd", new Builtin(3, 3, List.of(PlainTerm.STRING, PlainTerm.LONG, any), DateArithmetic::add));
        all.put("timestampdiff", new Builtin(3, 3, List.of(PlainTerm.STRING, any), DateArithmetic::difference));
        all.put("date_trunc", new Builtin(2, 2, List.of(PlainTerm.STRING, any), (terms, literals) -> {
            Term moment = requireTemporal(terms.get(1));
            return new Builtin.Resolved(
                    moment, a -> changed(a[1], moment.zone(), value -> truncated(value, unit(a[0]))));
        }));
    }

    static Term requireTemporal(Term term) {
        if (!Kind.of(term).isTemporal() && Kind.of(term) != Kind.UNKNOWN) {
            throw new IllegalArgumentException("A date or a time is needed here, and no " + term.name() + ".");
        }
        return term;
    }

    /** A date that is moved by hours or less gains a time of day. */
    private static Builtin.Resolved add(List<Term> terms, List<@Nullable Object> literals) {
        Term moment = requireTemporal(terms.get(2));
        Object written = literals.get(0);
        boolean widens = written != null && unit(written).isTimeBased() && moment.stored() == Scalar.DATE;
        return new Builtin.Resolved(widens ? new PlainTerm(Scalar.DATE_TIME) : moment, a -> {
            long amount =
                    Arithmetic.convert(Arithmetic.number(a[1]), Scalar.LONG).longValue();
            Object start = widens ? ((LocalDate) a[2]).atStartOfDay() : a[2];
            return changed(start, moment.zone(), value -> value.plus(amount, unit(a[0])));
        });
    }

    /** As in H2, this counts the boundaries between the two: from the last of January to the next day is one month. */
    private static Builtin.Resolved difference(List<Term> terms, List<@Nullable Object> literals) {
        ZoneId zone = requireTemporal(terms.get(1)).zone();
        ZoneId otherZone = requireTemporal(terms.get(2)).zone();
        return new Builtin.Resolved(PlainTerm.LONG, a -> {
            TemporalUnit unit = unit(a[0]);
            Scalar type = hasZone(a[1]) || hasZone(a[2])
                    ? Scalar.ZONED_DATE_TIME
                    : a[1] instanceof LocalTime ? Scalar.TIME : Scalar.DATE_TIME;
            Temporal from = truncated((Temporal) Casts.moment(a[1], type, zone), unit);
            Temporal to = truncated((Temporal) Casts.moment(a[2], type, otherZone), unit);
            return unit.isDateBased() ? unit.between(LocalDate.from(from), LocalDate.from(to)) : unit.between(from, to);
        });
    }

    private static boolean hasZone(Object value) {
        return value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime;
    }

    private static Object changed(Object value, ZoneId zoneOfInstants, UnaryOperator<Temporal> change) {
        if (value instanceof Instant instant) {
            return Instant.from(change.apply(instant.atZone(zoneOfInstants)));
        } else if (value instanceof Temporal temporal) {
            return change.apply(temporal);
        }
        throw new IllegalArgumentException(Display.value(value) + " is no date");
    }

    private static Temporal truncated(Temporal value, TemporalUnit unit) {
        if (unit.isTimeBased()) {
            return value instanceof LocalDate
                    ? value
                    : value.with(LocalTime.from(value).truncatedTo(unit));
        }
        Temporal day = value instanceof LocalDate ? value : value.with(LocalTime.MIDNIGHT);
        if (unit == IsoFields.QUARTER_YEARS) {
            return day.with(IsoFields.DAY_OF_QUARTER, 1);
        }
        return switch ((ChronoUnit) unit) {
            case YEARS -> day.with(TemporalAdjusters.firstDayOfYear());
            case MONTHS -> day.with(TemporalAdjusters.firstDayOfMonth());
            case WEEKS -> day.with(TemporalAdjusters.previousOrSame(DayOfWeek.SUNDAY));
            default -> day;
        };
    }

    private static TemporalUnit unit(Object name) {
        TemporalUnit unit = UNITS.get(name.toString().toLowerCase(Locale.ROOT));
        if (unit == null) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is no unit of time." + Suggestion.among(name.toString(), UNITS.keySet()));
        }
        return unit;
    }
}
