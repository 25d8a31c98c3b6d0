package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.transfer.internal.csv.CsvReader.Cell;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which cells stand for null and what text the others hold, and counts those that might have meant more. */
final class CsvCells {
    private static final Set<String> USUAL_NULLS = Set.of("null", "\\n");

    private final boolean exact;
    private final @Nullable String marker;
    private final Map<Doubt, Long> doubts = new EnumMap<>(Doubt.class);

    CsvCells(Conventions conventions) {
        this.exact = conventions.exact();
        this.marker = conventions.nullMarker();
    }

    Map<Doubt, Long> doubts() {
        return doubts;
    }

    /** Returns null for a cell that stands for null. */
    @Nullable
    String read(Cell cell, CsvColumn column) {
        if (column.holdsText()) {
            return text(cell);
        }
        String text = cell.text();
        if (text.isBlank()) {
            return column.type() == ValueType.Scalar.BYTES && !column.many() ? noBytes(cell) : null;
        }
        boolean isConstant = column.type() instanceof ValueType.EnumOf type
                && type.constants().stream().anyMatch(text::equalsIgnoreCase);
        boolean isNull = marker == null
                ? looksLikeNull(text) && !isConstant
                : text.equals(marker) && !(isConstant && cell.quoted());
        return isNull ? null : text;
    }

    private @Nullable String text(Cell cell) {
        String text = exact ? cell.exact() : cell.text();
        if (!cell.quoted() && text.equals(marker)) {
            return null;
        }
        countIf(marker == null && looksLikeNull(text), Doubt.NULL_AS_TEXT);
        if (!exact && !text.equals(cell.exact())) {
            countIf(true, cell.quoted() ? Doubt.LINE_ENDS : Doubt.TRIMMED);
        }
        return text.isEmpty() ? empty(cell) : text;
    }

    private @Nullable String noBytes(Cell cell) {
        return cell.text().isEmpty() ? empty(cell) : null;
    }

    /** Where null has a marker of its own, an exact file needs no quotes around an empty value. */
    private @Nullable String empty(Cell cell) {
        if (exact) {
            return cell.quoted() || (marker != null && !marker.isEmpty()) ? "" : null;
        }
        countIf(cell.quoted(), Doubt.EMPTY_AS_NULL);
        return null;
    }

    private void countIf(boolean condition, Doubt doubt) {
        if (condition) {
            doubts.merge(doubt, 1L, Long::sum);
        }
    }

    private static boolean looksLikeNull(String text) {
        return text.length() <= 4 && USUAL_NULLS.contains(text.toLowerCase(Locale.ROOT));
    }
}
