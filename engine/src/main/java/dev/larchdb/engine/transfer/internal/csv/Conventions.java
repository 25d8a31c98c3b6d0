package dev.larchdb.engine.transfer.internal.csv;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Where that is null, the file must show it.
 *
 * @param yearsFrom the first of the hundred years in which those of two digits lie
 * @param exact whether text keeps its outer space and its line ends, and may be empty
 * @param ignored the columns to leave out
 */
public record Conventions(
        @Nullable Character delimiter,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dates,
        int yearsFrom,
        @Nullable ZoneId zone,
        @Nullable ByteForm bytes,
        boolean exact,
        @Nullable String nullMarker,
        List<String> ignored) {
    /** What comes before a fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** Whether the day or the month comes first where the year is last. */
    public enum DateOrder {
        DMY,
        MDY
    }

    /** How bytes are written where they have no mark that shows it. */
    public enum ByteForm {
        BASE64,
        HEX,
        ESCAPED
    }

    boolean ignores(String column) {
        return ignored.stream().anyMatch(each -> each.equalsIgnoreCase(column.strip()));
    }
}
