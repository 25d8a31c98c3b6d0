package dev.larchdb.engine.global;

import dev.larchdb.engine.internal.space.KeySource;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads ZWR in one pass, holding one node at a time.
 *
 * <pre>
 * file  = [[label] date "ZWR"] {node}
 * node  = "^" name ["(" term {"," term} ")"] "=" term
 * term  = number | piece {"_" piece}
 * piece = quoted text | "$C(" codes ")" | "$ZCH(" bytes ")"
 * </pre>
 */
final class ZwrParser {
    private static final int MAX_WORD = 4096;
    private static final int MAX_HEADER_LINE = 1 << 20;

    private final ZwrInput in;
    private final @Nullable Charset charset;
    private ZwrText.Mode mode = ZwrText.Mode.UNSTATED;

    ZwrParser(ZwrInput in, @Nullable Charset charset) {
        this.in = in;
        this.charset = charset;
    }

    long readInto(KeySource target) {
        header();
        long nodes = 0;
        for (; in.skipBlankLines(); nodes++) {
            Global node = node(target);
            in.expect('=', "'=' and a value");
            Object value = term();
            in.skipBlanks();
            if (!in.atLineEnd()) {
                throw in.expected("the end of the line");
            }
            node.set(value);
        }
        return nodes;
    }

    private void header() {
        if (!in.skipBlankLines()) {
            throw in.error("the input is empty, as after an export that failed. Even one of no nodes has a header.");
        }
        if (in.peek() == '^') {
            return;
        }
        ZwrFormatException unknown = in.error("expected a node such as ^name(1)=\"text\", or a header whose second line"
                + " ends with ZWR. Export with mupip extract -format=zwr.");
        String label = restOfLine();
        if (!in.atLineEnd()) {
            throw unknown;
        }
        // The label may end with ZWR too, as the name of a file, so only what follows shows whether it is the date.
        String date = in.skipBlankLines() && in.peek() != '^' ? restOfLine() : label;
        if (!date.endsWith("ZWR")) {
            throw unknown;
        }
        // YottaDB's label is its command line, in which anything may stand, and then the mode.
        boolean utf8 = label.startsWith("YOTTADB MUPIP EXTRACT") ? label.endsWith(" UTF-8") : label.contains("UTF-8");
        mode = utf8 ? ZwrText.Mode.UTF_8 : ZwrText.Mode.M;
    }

    private String restOfLine() {
        StringBuilder line = new StringBuilder();
        while (line.length() < MAX_HEADER_LINE && !in.atLineEnd()) {
            line.append(in.take());
        }
        return line.toString().strip().toUpperCase(Locale.ROOT);
    }

    private Global node(KeySource target) {
        in.expect('^', "'^' and the name of a global");
        if (in.peek() != '%' && !isLetter(in.peek())) {
            throw in.expected("the name of a global");
        }
        long column = in.column();
        try {
            Global node = Global.of(target, in.take() + word(unit -> isLetter(unit) || isDigit(unit)));
            if (in.takeIf('(')) {
                do {
                    column = in.column();
                    Object subscript = term();
                    if (subscript instanceof byte[]) {
                        throw in.errorAt(column, "the subscript is not text. " + ZwrText.NAME_THE_CHARSET);
                    }
                    node = node.at(subscript);
                } while (in.takeIf(','));
                in.expect(')', "',' or ')'");
            }
            in.skipBlanks();
            return node;
        } catch (IllegalArgumentException e) {
            throw in.errorAt(column, String.valueOf(e.getMessage()));
        }
    }

    private Object term() {
        in.skipBlanks();
        Object term = in.peek() == '"' || in.peek() == '$' ? text() : number();
        in.skipBlanks();
        return term;
    }

    private Number number() {
        long column = in.column();
        String digits = word(unit -> isDigit(unit) || "+-.Ee".indexOf(unit) >= 0);
        if (digits.isEmpty()) {
            throw in.expected("a number, or text in quotes");
        }
        try {
            return CanonicalNumbers.narrow(CanonicalNumbers.exact(new BigDecimal(digits)));
        } catch (IllegalArgumentException e) {
            throw in.errorAt(column, "this is not a number in range. Put text in quotes.");
        }
    }

    private Object text() {
        ZwrText text = new ZwrText(in, mode, charset);
        do {
            if (in.takeIf('"')) {
                text.addQuoted(quoted());
            } else {
                in.expect('$', "text in quotes, or $C");
                codes(text);
            }
        } while (in.takeIf('_'));
        return text.value();
    }

    private String quoted() {
        StringBuilder units = new StringBuilder();
        while (!in.atLineEnd()) {
            char unit = in.take();
            if (unit == '"' && !in.takeIf('"')) {
                return units.toString();
            }
            units.append(unit);
        }
        throw in.expected("a closing quote");
    }

    private void codes(ZwrText text) {
        long column = in.column();
        boolean bytes = switch (word(ZwrParser::isLetter).toUpperCase(Locale.ROOT)) {
            case "C", "CHAR" -> false;
            case "ZCH", "ZCHAR" -> true;
            default -> throw in.errorAt(column, "the only functions in ZWR are $C and $ZCH.");
        };
        in.expect('(', "'('");
        do {
            column = in.column();
            String digits = word(ZwrParser::isDigit);
            if (digits.isEmpty()) {
                throw in.expected("a character's code");
            }
            if (digits.length() > 7 || !text.addCode(Integer.parseInt(digits), bytes)) {
                throw in.errorAt(column, "no " + (bytes ? "byte" : "character") + " has this code.");
            }
        } while (in.takeIf(','));
        in.expect(')', "',' or ')'");
    }

    private String word(IntPredicate belongs) {
        StringBuilder word = new StringBuilder();
        while (word.length() < MAX_WORD && belongs.test(in.peek())) {
            word.append(in.take());
        }
        return word.toString();
    }

    private static boolean isLetter(int unit) {
        return (unit >= 'A' && unit <= 'Z') || (unit >= 'a' && unit <= 'z');
    }

    private static boolean isDigit(int unit) {
        return unit >= '0' && unit <= '9';
    }
}
