package dev.larchdb.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Markdown tables, with three significant digits. */
final class Report {
    private final StringBuilder text = new StringBuilder();

    Report() {
        text.append(String.format(
                Locale.ROOT,
                "%nJava %s, %s %s, %d cores%s%n",
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors(),
                Scale.tiny() ? ". A tiny run: these figures mean nothing." : ""));
    }

    static String figure(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    static String times(double ratio) {
        return figure(ratio) + "×";
    }

    void table(String... headings) {
        text.append('\n');
        row((Object[]) headings);
        text.append("| --- ".repeat(headings.length)).append("|\n");
    }

    void row(Object... cells) {
        text.append(Arrays.stream(cells)
                .map(cell -> cell instanceof Double value ? figure(value) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |\n")));
    }

    /** Prints what has been added since the last time. */
    void print() {
        System.out.println(text);
        text.setLength(0);
    }
}
