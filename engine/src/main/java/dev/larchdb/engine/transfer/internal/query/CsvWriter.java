package dev.larchdb.engine.transfer.internal.query;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a result as CSV. Null is nothing, and an empty text {@code ""}. A cell that a spreadsheet would take for a formula
 * gets an apostrophe before it.
 */
public final class CsvWriter {
    /** Spreadsheets pass over spaces, and some take the full-width signs for the plain ones. */
    private static final Pattern FORMULA =
            Pattern.compile("[\\s\\p{Z}\\p{Cf}]*+[-=+@\\x{FF0D}\\x{FF1D}\\x{FF0B}\\x{FF20}]");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]|^ | $|^$");

    private CsvWriter() {}

    /** Writes the headings and the rows, and calls back after each row. */
    public static void write(ResultTable table, Writer out, Runnable afterRow) throws IOException {
        List<ResultColumn> columns = table.columns();
        // Most failures come before the first row, and then nothing is written.
        @Nullable Object[] row = table.next();
        out.append(columns.stream().map(column -> text(column.name())).collect(Collectors.joining(",", "", "\n")));
        for (; row != null; row = table.next()) {
            for (int i = 0; i < row.length; i++) {
                out.append(i == 0 ? "" : ",").append(cell(columns.get(i), row[i]));
            }
            out.append('\n');
            afterRow.run();
        }
    }

    private static String cell(ResultColumn column, @Nullable Object value) {
        if (value == null) {
            return "";
        }
        String text = column.text(value);
        return value instanceof Number && !text.equals("-Infinity") ? text : text(text);
    }

    private static String text(String value) {
        String text = Harmless.cell(value);
        text = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
