package dev.larchdb.jpa.internal.column;

import dev.larchdb.engine.eav.schema.ValueType;
import java.math.BigDecimal;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.NumberUtils;

/** Reads the default of a column, if it is a literal or the present. */
final class ColumnDefault {
    private static final Pattern CLAUSE = Pattern.compile(
            "(?is)\\bdefault\\s+('(?:[^']|'')*'|[\\w.+-]+(?:\\(\\d*\\))?)(?:\\s+(?:not null|null|unique))*\\s*$");
    private static final Pattern PRESENT =
            Pattern.compile("(?i)(current_timestamp|current_date|localtimestamp|now)(\\(\\d*\\))?");
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,38}(\\.\\d{1,38})?");

    private ColumnDefault() {}

    /** Returns what gives the stored value, or null unless a column's definition ends in a default that suits its type. */
    @SuppressWarnings("JavaTimeDefaultTimeZone")
    static @Nullable Supplier<Object> of(String definition, ValueType stored) {
        Matcher clause = CLAUSE.matcher(definition);
        if (!clause.find()) {
            return null;
        }
        String sql = clause.group(1);
        if (PRESENT.matcher(sql).matches()) {
            Supplier<ZonedDateTime> now = () -> ZonedDateTime.now().truncatedTo(ChronoUnit.MICROS);
            return !(stored instanceof ValueType.Scalar scalar)
                    ? null
                    : switch (scalar) {
                        case INSTANT -> () -> now.get().toInstant();
                        case DATE -> () -> now.get().toLocalDate();
                        case DATE_TIME -> () -> now.get().toLocalDateTime();
                        case OFFSET_DATE_TIME -> () -> now.get().toOffsetDateTime();
                        case ZONED_DATE_TIME -> now::get;
                        default -> null;
                    };
        }
        boolean quoted = sql.startsWith("'");
        Object literal = literal(quoted ? sql.substring(1, sql.length() - 1).replace("''", "'") : sql, quoted, stored);
        return literal == null ? null : () -> literal;
    }

    private static @Nullable Object literal(String text, boolean quoted, ValueType stored) {
        if (stored instanceof ValueType.EnumOf names) {
            return names.constants().contains(text) ? text : null;
        } else if (stored == ValueType.Scalar.STRING) {
            return quoted ? text : null;
        } else if (stored == ValueType.Scalar.BOOLEAN) {
            return text.matches("(?i)true|false|0|1") ? (Object) text.matches("(?i)true|1") : null;
        } else if (stored instanceof ValueType.Scalar scalar
                && Number.class.isAssignableFrom(scalar.javaType())
                && NUMBER.matcher(text).matches()) {
            return NumberUtils.convertNumberToTargetClass(
                    new BigDecimal(text), scalar.javaType().asSubclass(Number.class));
        }
        return null;
    }
}
