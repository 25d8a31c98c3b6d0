package dev.larchdb.engine.transfer.internal.csv;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Where that is null, the file must show it.
 *
 * @param ignored the columns to leave out
 */
public record Conventions(
        @Nullable Character delimiter,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dates,
        @Nullable ZoneId zone,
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

    boolean ignores(String column) {
        return ignored.stream().anyMatch(each -> each.equalsIgnoreCase(column.strip()));
    }
}
