package dev.larchdb.engine.global;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Joins the pieces of one ZWR string.
 *
 * <p>In UTF-8 mode, quotes hold text and {@code $C} gives code points. In M mode both give bytes, which are text only
 * together. The output of {@code ZWRITE} does not state its mode, so both readings are built, and the first that gives
 * text is taken.
 */
final class ZwrText {
    static final String NAME_THE_CHARSET =
            "Name the charset that the file was written in, such as windows-1252 or ISO-8859-1.";

    enum Mode {
        UTF_8,
        M,
        UNSTATED
    }

    private final ZwrInput in;
    private final long column;
    private final Charset charset;
    private final boolean stated;
    private @Nullable ByteArrayOutputStream utf8Reading;
    private @Nullable ByteArrayOutputStream byteReading;

    ZwrText(ZwrInput in, Mode mode, @Nullable Charset charset) {
        this.in = in;
        this.column = in.column();
        this.charset = charset == null || in.isWide() ? UTF_8 : charset;
        this.stated = mode != Mode.UNSTATED;
        this.utf8Reading = mode == Mode.M ? null : new ByteArrayOutputStream();
        this.byteReading = mode == Mode.UTF_8 ? null : new ByteArrayOutputStream();
    }

    void addQuoted(String units) {
        byte[] bytes = units.getBytes(in.isWide() ? UTF_8 : ISO_8859_1);
        if (byteReading != null) {
            byteReading.writeBytes(bytes);
        }
        if (utf8Reading != null) {
            String text = decode(bytes, charset);
            if (text == null) {
                utf8Reading = null;
            } else {
                utf8Reading.writeBytes(text.getBytes(UTF_8));
            }
        }
    }

    /** Adds a code of {@code $ZCH} or {@code $C}, and tells whether it is in range. */
    boolean addCode(int code, boolean isByte) {
        if (code > 0xFF) {
            boolean surrogate = code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE;
            if (isByte || surrogate || code > Character.MAX_CODE_POINT || (stated && byteReading != null)) {
                return false;
            }
            byteReading = null;
        }
        if (byteReading != null) {
            byteReading.write(code);
        }
        if (utf8Reading != null) {
            utf8Reading.writeBytes(
                    isByte ? new byte[] {(byte) code} : Character.toString(code).getBytes(UTF_8));
        }
        return true;
    }

    /** Returns a {@code String}, or a {@code byte[]} where the file shows that bytes were meant. */
    Object value() {
        if (utf8Reading != null) {
            return textOrBytes(utf8Reading.toByteArray(), UTF_8);
        }
        if (byteReading != null) {
            Object value = textOrBytes(byteReading.toByteArray(), charset);
            if (stated || value instanceof String) {
                return value;
            }
        }
        throw in.errorAt(column, "the text is not " + charset.name() + ". " + NAME_THE_CHARSET);
    }

    private static Object textOrBytes(byte[] bytes, Charset charset) {
        String text = decode(bytes, charset);
        return text == null ? bytes : text;
    }

    private static @Nullable String decode(byte[] bytes, Charset charset) {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }
}
