package dev.larchdb.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Ratios as bars in an SVG. It has no background, and its colours are of a brightness that shows on white and on black. */
final class Chart {
    private static final String GREY = "#777f89";
    private static final List<String> COLOURS = List.of("#2f81f7", "#c9731c");
    private static final int WIDTH = 720;
    private static final int LABELS = 320;
    private static final int LONGEST_BAR = WIDTH - LABELS - 56;
    private static final int BAR = 14;
    private static final int GAP = 10;
    private static final int TOP = 52;

    private final String title;
    private final List<String> peers;
    private final Map<String, double[]> rows = new LinkedHashMap<>();

    Chart(String title, List<String> peers) {
        this.title = title;
        this.peers = peers;
    }

    /** Adds one ratio for each peer. */
    void add(String label, double... ratios) {
        rows.put(label.replace("`", ""), ratios);
    }

    void write(Path file) throws IOException {
        double unit = LONGEST_BAR
                / rows.values().stream().flatMapToDouble(Arrays::stream).reduce(1, Math::max);
        int step = peers.size() * BAR + GAP;
        int bottom = TOP + rows.size() * step;
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' role='img'"
                        + " font-family='sans-serif' font-size='13' fill='%s'>\n<title>%s</title>",
                WIDTH, bottom + 14, GREY, escaped(title)));
        svg.append(text(WIDTH / 2.0, 16, "text-anchor='middle' font-weight='bold'", title));
        for (int i = 0; i < peers.size(); i++) {
            svg.append(bar(LABELS + 140 * i, 27, BAR - 2, i)).append(text(LABELS + 140 * i + 18, 38, "", peers.get(i)));
        }
        int y = TOP;
        for (Map.Entry<String, double[]> row : rows.entrySet()) {
            svg.append(text(LABELS - 10, y + peers.size() * BAR / 2 + 4, "text-anchor='end'", row.getKey()));
            for (int i = 0; i < peers.size(); i++) {
                double ratio = row.getValue()[i];
                double end = LABELS + Math.max(1, ratio) * unit;
                svg.append(bar(LABELS, y + i * BAR, ratio * unit, i))
                        .append(text(end + 5, y + i * BAR + 11, "font-size='12'", Report.times(ratio)));
            }
            y += step;
        }
        svg.append(format(
                "<path d='M%.1f %dV%d' stroke='%s' stroke-dasharray='3 3'/>",
                LABELS + unit, TOP - 4, bottom - 4, GREY));
        svg.append(text(LABELS + unit, bottom + 9, "text-anchor='middle' font-size='12'", "1×"));
        Files.writeString(file, svg.append("</svg>\n"));
    }

    private static String bar(int x, int y, double length, int peer) {
        return format(
                "<rect x='%d' y='%d' width='%.1f' height='%d' fill='%s'/>", x, y, length, BAR - 2, COLOURS.get(peer));
    }

    private static String text(double x, int y, String attributes, String text) {
        return format("<text x='%.1f' y='%d' %s>%s</text>", x, y, attributes, escaped(text));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
    private static String format(String line, Object... values) {
        return String.format(Locale.ROOT, line, values) + "\n";
    }
}
