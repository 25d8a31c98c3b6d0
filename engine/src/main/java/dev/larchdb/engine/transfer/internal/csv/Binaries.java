package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.transfer.internal.csv.Conventions.ByteForm;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Bytes as databases export them: Base64, hex digits that are bare or marked as in {@code 0xCAFE}, {@code \xcafe} and
 * {@code X'CAFE'}, and text with escapes such as {@code \312} or {@code \xCA}.
 *
 * <p>Bare digits and those after {@code 0x} are letters of Base64 too, so the user or the other values settle them.
 * Where neither does, short bare digits are Base64, which is Larch's own spelling.
 */
final class Binaries {
    private static final Pattern MARKED = Pattern.compile("\\\\{1,2}x(\\p{XDigit}*+)|[xX]'(.*)'");
    private static final Pattern DIGITS = Pattern.compile("(0[xX])?(\\p{XDigit}*+)");
    private static final Pattern ESCAPED_BYTE =
            Pattern.compile("\\\\([0-3][0-7]{2})|\\\\x(\\p{XDigit}{2})|\\\\(\\\\)|([\\x01-\\x7F&&[^\\\\]])");
    private static final Pattern LINE_BREAKS = Pattern.compile("[\r\n]");
    private static final String ANY_FORM = "bytes in Base64, or in hex such as 0xCAFE, \\xcafe or X'CAFE'";

    /** Base64 of this length all but never consists of hex digits, unless it holds a run of zero bytes. */
    private static final int TELLING_LENGTH = 16;

    private static final int TELLING_LENGTH_AFTER_0X = 12;

    private final @Nullable ByteForm given;
    private final Evidence<ByteForm> forms;
    private boolean escapesSeen;
    private long bareDigits;
    private long prefixedDigits;

    Binaries(@Nullable ByteForm given) {
        this.given = given;
        this.forms = new Evidence<>(given);
    }

    /** Returns how many of the values so far could be hex, and are read as Base64 by all that is known now. */
    long base64ThatMayBeHex() {
        return (forms.choose(ByteForm.BASE64) == ByteForm.BASE64 ? bareDigits : 0)
                + (forms.choose(ByteForm.HEX) == ByteForm.BASE64 ? prefixedDigits : 0);
    }

    byte[] parse(String cell) {
        // Among escapes, a space is a byte.
        String text = cell.strip();
        Matcher marked = MARKED.matcher(text);
        if (given == ByteForm.ESCAPED || (text.indexOf('\\') >= 0 && !marked.matches())) {
            byte[] bytes = unescape(cell);
            escapesSeen = true;
            return bytes;
        } else if (escapesSeen && given == null && !text.matches("(\\\\x\\p{XDigit}{2})?")) {
            throw new BadValueException(BadValueException.quote(text)
                    + " is ambiguous: other values are text with escapes. If this is too, give --bytes escaped.");
        } else if (marked.matches()) {
            return hex(marked.group(marked.group(1) != null ? 1 : 2), text);
        }
        Matcher digits = DIGITS.matcher(text);
        boolean allDigits = digits.matches();
        ByteForm form = given != null ? given : allDigits ? formOfDigits(text, digits) : ByteForm.BASE64;
        if (form == ByteForm.HEX) {
            return hex(allDigits ? digits.group(2) : text, text);
        }
        byte[] bytes = base64(text);
        if (!allDigits) {
            forms.shows(ByteForm.BASE64);
        }
        return bytes;
    }

    private ByteForm formOfDigits(String text, Matcher digits) {
        boolean prefixed = digits.group(1) != null;
        if (text.isEmpty() || (!prefixed && text.length() % 2 == 1)) {
            return ByteForm.BASE64;
        } else if (!canBeBase64(text)) {
            forms.shows(ByteForm.HEX);
            return ByteForm.HEX;
        }
        if (prefixed) {
            prefixedDigits++;
        } else {
            bareDigits++;
        }
        ByteForm form = forms.choose(prefixed ? ByteForm.HEX : ByteForm.BASE64);
        // One column's Base64 does not speak for another's digests.
        boolean looksLikeHex = text.length() >= (prefixed ? TELLING_LENGTH_AFTER_0X : TELLING_LENGTH)
                && (prefixed || !text.contains("AAAA"));
        if (form == null || (form == ByteForm.BASE64 && looksLikeHex)) {
            throw new BadValueException(BadValueException.quote(text)
                    + " is ambiguous: it may be hex or Base64. Give --bytes hex or --bytes base64.");
        }
        return form;
    }

    /** Without its padding, the Base64 of a last single byte ends in A, Q, g or w. */
    private static boolean canBeBase64(String digits) {
        return digits.length() % 4 == 0
                || (digits.length() % 4 == 2 && digits.endsWith("A") && digits.indexOf('x') < 0);
    }

    private static byte[] hex(String digits, String text) {
        try {
            return HexFormat.of().parseHex(digits);
        } catch (IllegalArgumentException e) {
            throw BadValueException.expected("two hex digits for each byte", text);
        }
    }

    private static byte[] base64(String text) {
        boolean forUrls = text.indexOf('-') >= 0 || text.indexOf('_') >= 0;
        try {
            return (forUrls ? Base64.getUrlDecoder() : Base64.getDecoder())
                    .decode(LINE_BREAKS.matcher(text).replaceAll(""));
        } catch (IllegalArgumentException e) {
            throw BadValueException.expected(ANY_FORM, text);
        }
    }

    private static byte[] unescape(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Matcher next = ESCAPED_BYTE.matcher(text);
        for (int at = 0; at < text.length(); at = next.end()) {
            if (!next.region(at, text.length()).lookingAt()) {
                throw BadValueException.expected(ANY_FORM, text);
            } else if (next.group(1) != null) {
                bytes.write(Integer.parseInt(next.group(1), 8));
            } else {
                bytes.write(next.group(2) != null ? Integer.parseInt(next.group(2), 16) : text.charAt(at));
            }
        }
        return bytes.toByteArray();
    }
}
