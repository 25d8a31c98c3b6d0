package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Operator;
import dev.larchdb.engine.eav.query.Where;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.json.internal.ScalarText;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date that is compared with values that have a time too. It stands for all of that day, in UTC where zones count. */
record Day(Object start, Object end) {

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

    /** Returns null unless the text is only a date and the type has more. */
    static @Nullable Day of(ValueType type, String text) {
        if (!(type instanceof ValueType.Scalar scalar) || !DATE.matcher(text).matches()) {
            return null;
        }
        Function<ZonedDateTime, Object> asValue = switch (scalar) {
            case INSTANT -> ZonedDateTime::toInstant;
            case DATE_TIME -> ZonedDateTime::toLocalDateTime;
            case OFFSET_DATE_TIME -> ZonedDateTime::toOffsetDateTime;
            case ZONED_DATE_TIME -> time -> time;
            default -> null;
        };
        if (asValue == null) {
            return null;
        }
        ZonedDateTime start = ((LocalDate) ScalarText.parse(ValueType.Scalar.DATE, text)).atStartOfDay(ZoneOffset.UTC);
        return new Day(asValue.apply(start), asValue.apply(start.plusDays(1).minusNanos(1)));
    }

    /** Returns null for a test that does not compare with one value. */
    @Nullable
    Criteria test(String path, Operator operator) {
        Where value = Criteria.where(path);
        return switch (operator) {
            case EQUAL -> value.between(start, end);
            case NOT_EQUAL -> value.lessThan(start).or(value.greaterThan(end));
            case LESS_THAN -> value.lessThan(start);
            case AT_MOST -> value.atMost(end);
            case GREATER_THAN -> value.greaterThan(end);
            case AT_LEAST -> value.atLeast(start);
            default -> null;
        };
    }
}
