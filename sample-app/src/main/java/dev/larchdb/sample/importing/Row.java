package dev.larchdb.sample.importing;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One row of a table. A value that is missing or of the wrong kind is refused with its row and column. */
final class Row {
    private static final BigDecimal MAX_MONEY = BigDecimal.TEN.pow(12);
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .appendPattern("['T'][ ]")
            .appendOptional(DateTimeFormatter.ISO_TIME)
            .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
            .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
            .toFormatter()
            .withResolverStyle(ResolverStyle.STRICT);

    private final String place;
    private final JsonNode json;
    private final Set<String> read = new HashSet<>();

    Row(String place, JsonNode json) {
        this.place = place;
        this.json = json;
    }

    /** Reads a column unless it is absent, null or empty, which is how Chinook writes a missing text. */
    <T> @Nullable T optional(String column, Function<String, T> reader) {
        JsonNode value = get(column);
        boolean missing = value.isMissingNode()
                || value.isNull()
                || (value.isString() && value.asString().isEmpty());
        return missing ? null : reader.apply(column);
    }

    @Nullable
    String optionalText(String column) {
        return optional(column, this::text);
    }

    String text(String column) {
        require(get(column).isString(), column, "text");
        return get(column).asString();
    }

    long number(String column) {
        JsonNode value = get(column);
        require(
                value.canConvertToExactIntegral() && value.canConvertToInt() && value.intValue() >= 0,
                column,
                "a whole number from 0 to " + Integer.MAX_VALUE);
        return value.intValue();
    }

    BigDecimal money(String column) {
        require(get(column).isNumber(), column, "an amount such as 0.99");
        BigDecimal amount = get(column).decimalValue().stripTrailingZeros();
        require(
                amount.signum() >= 0 && amount.scale() <= 2 && amount.compareTo(MAX_MONEY) < 0,
                column,
                "an amount such as 0.99");
        return amount.setScale(2);
    }

    /** Reads an ISO date or time, which is in UTC unless it has an offset. */
    OffsetDateTime time(String column) {
        try {
            return OffsetDateTime.parse(text(column).strip(), TIME);
        } catch (DateTimeParseException e) {
            throw unexpected(column, "a time such as 2021-01-31T00:00:00");
        }
    }

    <T> T link(String column, Map<Long, T> targets) {
        T target = targets.get(number(column));
        if (target == null) {
            throw refuse(column, "the file has no row with the id " + number(column) + " to link to.");
        }
        return target;
    }

    /** Keeps a misspelt column from being lost without a word. */
    void refuseUnreadColumns() {
        for (String column : json.propertyNames()) {
            if (!read.contains(column)) {
                throw refuse(column, "the table has no such column.");
            }
        }
    }

    BadImportException refuse(String column, String cause) {
        return new BadImportException(place + ", " + column, cause);
    }

    private JsonNode get(String column) {
        read.add(column);
        return json.path(column);
    }

    private void require(boolean holds, String column, String expected) {
        if (!holds) {
            throw unexpected(column, expected);
        }
    }

    private BadImportException unexpected(String column, String expected) {
        return refuse(
                column,
                "expected " + expected + ", but found " + (json.has(column) ? json.get(column) : "nothing") + ".");
    }
}
