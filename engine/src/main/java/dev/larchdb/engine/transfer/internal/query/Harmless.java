package dev.larchdb.engine.transfer.internal.query;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Keeps stored text from steering a terminal, by writing some of its characters as JSON's escapes. */
public final class Harmless {
    /** Control characters, those that turn the direction of the rest of a line, and halves of pairs. */
    private static final String STEERING = "[\\p{Cc}\\p{Cs}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]";

    private static final Pattern IN_LINES = Pattern.compile("(?!\n)" + STEERING);
    private static final Pattern IN_CSV = Pattern.compile("(?!\t|\r?\n)" + STEERING);

    private Harmless() {}

    /** Leaves line feeds as they are. */
    public static String lines(String text) {
        return escaped(IN_LINES, text);
    }

    public static String line(String text) {
        return lines(text.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t"));
    }

    /** Leaves tabs and line ends as they are. */
    static String cell(String text) {
        return escaped(IN_CSV, text);
    }

    private static String escaped(Pattern steering, String text) {
        return text.chars().allMatch(c -> c >= ' ' && c <= '~')
                ? text
                : steering.matcher(text)
                        .replaceAll(found -> "\\\\u"
                                + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }
}
