package dev.larchdb.engine.jpql.internal.function;

import static dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm.INT;
import static dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm.STRING;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Functions of texts. Positions start at 1, and count {@code char}s, as Java's strings do. */
final class TextFunctions {
    private static final int MAX_PADDED = 100_000;

    private TextFunctions() {}

    static void addTo(Map<String, Builtin> all) {
        Builtin.Resolved concat = new Builtin.Resolved(
                STRING, parts -> Arrays.stream(parts).map(Casts::text).collect(Collectors.joining()));
        all.put("concat", new Builtin(1, Integer.MAX_VALUE, List.of(PlainTerm.UNKNOWN), (terms, literals) -> {
            terms.forEach(Casts::requireSimple);
            return concat;
        }));
        all.put("lower", Builtin.of(STRING, 1, a -> text(a[0]).toLowerCase(Locale.ROOT), STRING));
        all.put("upper", Builtin.of(STRING, 1, a -> text(a[0]).toUpperCase(Locale.ROOT), STRING));
        all.put("lpad", Builtin.of(STRING, 2, a -> padded(a, true), STRING, INT, STRING));
        all.put("rpad", Builtin.of(STRING, 2, a -> padded(a, false), STRING, INT, STRING));
        all.put("length", Builtin.of(INT, 1, a -> text(a[0]).length(), STRING));
        all.put("locate", Builtin.of(INT, 2, TextFunctions::locate, STRING, STRING, INT));
        all.put("substring", Builtin.of(STRING, 2, TextFunctions::substring, STRING, INT, INT));
        all.put(
                "left",
                Builtin.of(STRING, 2, a -> text(a[0]).substring(0, within(whole(a[1]), text(a[0]))), STRING, INT));
        all.put("right", Builtin.of(STRING, 2, a -> right(text(a[0]), whole(a[1])), STRING, INT));
        all.put(
                "replace",
                Builtin.of(STRING, 3, a -> replace(text(a[0]), text(a[1]), text(a[2])), STRING, STRING, STRING));
        all.put("trim", Builtin.of(STRING, 3, a -> trim(text(a[0]), text(a[1]), a[2]), STRING, STRING, STRING));
    }

    private static String text(Object value) {
        if (value instanceof String text) {
            return text;
        }
        throw new IllegalArgumentException(Display.value(value) + " is not a text");
    }

    private static long whole(Object value) {
        return Arithmetic.convert(Arithmetic.number(value), ValueType.Scalar.INT)
                .longValue();
    }

    private static int within(long position, String text) {
        return (int) Math.max(0, Math.min(position, text.length()));
    }

    private static Integer locate(Object[] operands) {
        String wanted = text(operands[0]);
        String text = text(operands[1]);
        long start = operands.length > 2 ? whole(operands[2]) : 1;
        return 1
                + (start < 0
                        ? text.lastIndexOf(wanted, (int) (text.length() + start))
                        : text.indexOf(wanted, (int) start - 1));
    }

    /** A negative start counts from the end. */
    private static String substring(Object[] operands) {
        String text = text(operands[0]);
        long start = whole(operands[1]);
        long from = start < 0 ? text.length() + start : Math.max(0, start - 1);
        long to = operands.length > 2 ? from + Math.max(0, whole(operands[2])) : text.length();
        return text.substring(within(from, text), within(to, text));
    }

    /** A text that is too long is cut. */
    private static String padded(Object[] operands, boolean before) {
        String text = text(operands[0]);
        long length = whole(operands[1]);
        if (length > MAX_PADDED) {
            throw new IllegalArgumentException("it pads to at most " + MAX_PADDED + " characters");
        } else if (length <= text.length()) {
            return text.substring(0, within(length, text));
        }
        String filler = operands.length > 2 && !text(operands[2]).isEmpty()
                ? text(operands[2]).substring(0, 1)
                : " ";
        String padding = filler.repeat((int) length - text.length());
        return before ? padding + text : text + padding;
    }

    private static String right(String text, long length) {
        return text.substring(text.length() - within(length, text));
    }

    private static String replace(String text, String old, String replacement) {
        return old.isEmpty() ? text : text.replace(old, replacement);
    }

    private static String trim(String text, String character, Object side) {
        if (character.codePointCount(0, character.length()) != 1) {
            throw new IllegalArgumentException(
                    "it trims one character, and " + Display.value(character) + " is not one");
        }
        int from = 0;
        int to = text.length();
        while (!side.equals("trailing") && text.startsWith(character, from)) {
            from += character.length();
        }
        while (!side.equals("leading") && to > from && text.startsWith(character, to - character.length())) {
            to -= character.length();
        }
        return text.substring(from, to);
    }
}
