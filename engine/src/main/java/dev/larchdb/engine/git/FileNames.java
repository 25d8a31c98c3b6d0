package dev.larchdb.engine.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.Table;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectInserter;
import tools.jackson.databind.JsonNode;

/**
 * Names that Linux, macOS, Windows and Git all accept.
 *
 * <p>Letters, digits and a few signs stand for themselves, and all else is a percent sign and a byte of UTF-8. A long
 * name is cut, and ends with a tilde and a hash. Within a table, sort numbers keep apart the names that differ only in
 * case, and keep them from being a reserved one.
 */
final class FileNames {
    /** Ends the name of a page, and never that of a row. */
    static final String PAGE = ".jsonl";

    private static final int MAX_BYTES = 64;
    private static final int MAX_RANGE_END_BYTES = 18;
    private static final int HASH_DIGITS = 16;
    private static final String PLAIN_SIGNS = " ._-+@";
    private static final Pattern LITERAL = Pattern.compile("true|false|null|-?[0-9.]+(E[+-]?[0-9]+)?");
    private static final Pattern RESERVED = Pattern.compile("(?i)(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\\..*)?");

    private FileNames() {}

    /** Returns the official name of a row: the columns of its key, between commas. */
    static String row(Table.Key key) {
        String name = key.columns().stream()
                .map(column -> column(column, key.mixed()))
                .collect(Collectors.joining(","));
        return shorten(
                name.isEmpty() ? "()" : name.endsWith(PAGE) ? withoutPage(name) + "%2E" + PAGE.substring(1) : name);
    }

    static String range(String first, String last) {
        return rangeEnd(first) + (first.contains("-") || last.contains("-") ? " - " : "-") + rangeEnd(last);
    }

    static String withoutPage(String name) {
        return name.endsWith(PAGE) ? name.substring(0, name.length() - PAGE.length()) : name;
    }

    /** Returns a table's name, which no file system takes for one of those that it has returned for this set. */
    static String table(String table, Set<String> taken) {
        String escaped = escape(table);
        String name = shorten(
                RESERVED.matcher(escaped).matches() ? percent(escaped.charAt(0)) + escaped.substring(1) : escaped);
        while (!taken.add(Normalizer.normalize(name, Normalizer.Form.NFKD)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT))) {
            name = hashed(name);
        }
        return name;
    }

    private static String column(JsonNode value, boolean mixed) {
        if (value.isString()) {
            String text = value.stringValue();
            return text.isEmpty() || (mixed && LITERAL.matcher(text).matches()) ? "'" + text + "'" : escape(text);
        } else if (value.isArray()) {
            return value.valueStream().map(each -> column(each, true)).collect(Collectors.joining(",", "(", ")"));
        } else if (value.isObject()) {
            return value.propertyStream()
                    .map(field ->
                            escape(field.getKey().replaceFirst("^\\$", "")) + "=" + column(field.getValue(), false))
                    .collect(Collectors.joining(",", "(", ")"));
        }
        return value.isMissingNode() ? "()" : Json.line(value);
    }

    private static String escape(String text) {
        // A file system that composes characters would give such a name back changed.
        boolean stable = Normalizer.isNormalized(text, Normalizer.Form.NFC);
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < text.length(); ) {
            int point = text.codePointAt(i);
            boolean atEdge = i == 0 || i == text.length() - 1;
            i += Character.charCount(point);
            boolean plain = point < 0x80
                    ? Character.isLetterOrDigit(point)
                            || (PLAIN_SIGNS.indexOf(point) >= 0 && !(atEdge && (point == '.' || point == ' ')))
                    : stable && Character.isBmpCodePoint(point) && Character.isLetterOrDigit(point);
            name.append(plain ? Character.toString(point) : percent(point));
        }
        return name.toString();
    }

    private static String percent(int point) {
        HexFormat hex = HexFormat.of().withUpperCase();
        boolean lone = Character.getType(point) == Character.SURROGATE;
        return lone
                ? "%u" + hex.toHexDigits((char) point)
                : hex.withPrefix("%").formatHex(Character.toString(point).getBytes(UTF_8));
    }

    private static String shorten(String name) {
        return name.getBytes(UTF_8).length <= MAX_BYTES ? name : hashed(name);
    }

    private static String hashed(String name) {
        String hash = new ObjectInserter.Formatter()
                .idFor(Constants.OBJ_BLOB, name.getBytes(UTF_8))
                .name();
        return cut(name, MAX_BYTES - HASH_DIGITS - 1) + "~" + hash.substring(0, HASH_DIGITS);
    }

    private static String rangeEnd(String name) {
        String start = cut(name, MAX_RANGE_END_BYTES);
        return start.equals(name) ? name : start + "~";
    }

    private static String cut(String name, int bytes) {
        int end = Math.min(name.length(), bytes);
        while (name.substring(0, end).getBytes(UTF_8).length > bytes) {
            end--;
        }
        return end == name.length() ? name : name.substring(0, end).replaceFirst("%.?$", "");
    }
}
