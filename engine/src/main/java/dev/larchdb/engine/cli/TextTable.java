package dev.larchdb.engine.cli;

import dev.larchdb.engine.transfer.internal.query.Harmless;
import dev.larchdb.engine.transfer.internal.query.ResultColumn;
import dev.larchdb.engine.transfer.internal.query.ResultTable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** Prints a result in columns. The first rows decide their widths, and a longer value later on pushes its row aside. */
final class TextTable {
    private static final int MEASURED_ROWS = 1_000;
    private static final int MEASURED_CHARS = 1 << 20;
    private static final int MAX_WIDTH = 60;

    private final ResultTable table;
    private final List<ResultColumn> columns;
    private final Writer out;
    private final int[] widths;

    TextTable(ResultTable table, Writer out) {
        this.table = table;
        this.columns = table.columns();
        this.out = out;
        this.widths = new int[columns.size()];
    }

    /** Prints the headings, the rows and their count, and calls back after each row. */
    void write(Runnable afterRow) throws IOException {
        List<List<String>> start = new ArrayList<>();
        List<String> row =
                columns.stream().map(column -> Harmless.line(column.name())).toList();
        for (long chars = 0; row != null && start.size() <= MEASURED_ROWS && chars < MEASURED_CHARS; row = next()) {
            start.add(row);
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], Math.min(MAX_WIDTH, width(row.get(i))));
                chars += row.get(i).length();
            }
        }
        long count = start.size() - 1L;
        start.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        for (List<String> line : start) {
            print(line);
        }
        for (; row != null; row = next(), count++) {
            print(row);
            afterRow.run();
        }
        out.append('(').append(Words.count(count, "row")).append(")\n");
    }

    private @Nullable List<String> next() {
        @Nullable Object[] row = table.next();
        if (row == null) {
            return null;
        }
        List<String> cells = new ArrayList<>(row.length);
        for (int i = 0; i < row.length; i++) {
            Object value = row[i];
            cells.add(value == null ? "NULL" : Harmless.line(columns.get(i).text(value)));
        }
        return cells;
    }

    private void print(List<String> cells) throws IOException {
        for (int i = 0; i < widths.length; i++) {
            String padding = " ".repeat(Math.max(0, widths[i] - width(cells.get(i))));
            boolean last = i == widths.length - 1;
            out.append(columns.get(i).isNumeric() ? padding + cells.get(i) : cells.get(i) + (last ? "" : padding))
                    .append(last ? "\n" : "  ");
        }
    }

    /** Counts the terminal's cells, of which a character takes none, one or two. */
    private static int width(String text) {
        return text.codePoints()
                .map(point -> Math.max(0, WCWidth.wcwidth(point)))
                .sum();
    }
}
