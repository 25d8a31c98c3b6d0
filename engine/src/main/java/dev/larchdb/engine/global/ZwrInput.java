package dev.larchdb.engine.global;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * The units of a ZWR file, with their line and column. A unit is a byte, since M mode splits the bytes of one character
 * between quotes and {@code $C}; only in a file that an editor saved as UTF-16 is it a char.
 */
final class ZwrInput {
    static final int END = -1;

    private final Reader reader;
    private final boolean wide;
    private final char[] buffer = new char[8192];
    private int position;
    private int limit;
    private long line = 1;
    private long column = 1;

    ZwrInput(InputStream source) {
        try {
            PushbackInputStream in = new PushbackInputStream(source, 3);
            byte[] start = in.readNBytes(3);
            int pair = start.length < 2 ? -1 : (start[0] & 0xFF) << 8 | (start[1] & 0xFF);
            int mark = pair == 0xFFFE || pair == 0xFEFF ? 2 : 0;
            if (Arrays.equals(start, new byte[] {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF})) {
                mark = 3;
            }
            in.unread(start, mark, start.length - mark);
            Charset units = ISO_8859_1;
            if (pair == 0xFEFF || (pair > 0 && start[0] == 0)) {
                units = UTF_16BE;
            } else if (pair == 0xFFFE || (pair > 0 && start[1] == 0)) {
                units = UTF_16LE;
            }
            wide = !units.equals(ISO_8859_1);
            reader = new InputStreamReader(in, units.newDecoder());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tells whether units are chars of text, not bytes. */
    boolean isWide() {
        return wide;
    }

    int peek() {
        if (position == limit) {
            try {
                position = 0;
                limit = Math.max(0, reader.read(buffer));
            } catch (CharacterCodingException e) {
                throw error("the file starts as UTF-16, but is not UTF-16 after this place.");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return position == limit ? END : buffer[position];
    }

    /** Moves past the unit that {@link #peek()} has shown. */
    char take() {
        column++;
        return buffer[position++];
    }

    boolean takeIf(char unit) {
        boolean found = peek() == unit;
        if (found) {
            take();
        }
        return found;
    }

    void expect(char unit, String what) {
        if (!takeIf(unit)) {
            throw expected(what);
        }
    }

    boolean atLineEnd() {
        int unit = peek();
        return unit == '\n' || unit == '\r' || unit == END;
    }

    /** Moves past spaces, tabs and the mark with which DOS ends a file. */
    void skipBlanks() {
        while (peek() == ' ' || peek() == '\t' || peek() == 0x1A) {
            take();
        }
    }

    /** Moves to the first thing on this or a later line, and tells whether there is one. */
    boolean skipBlankLines() {
        for (skipBlanks(); atLineEnd() && peek() != END; skipBlanks()) {
            if (take() == '\r') {
                takeIf('\n');
            }
            line++;
            column = 1;
        }
        return peek() != END;
    }

    long column() {
        return column;
    }

    ZwrFormatException expected(String what) {
        int unit = peek();
        String found;
        if (atLineEnd()) {
            found = unit == END ? "the end of the file" : "the end of the line";
        } else {
            found = unit >= ' ' && unit < 0x7F ? "'" + (char) unit + "'" : String.format("0x%02X", unit);
        }
        return error("expected " + what + ", but found " + found + ".");
    }

    ZwrFormatException error(String problem) {
        return errorAt(column, problem);
    }

    ZwrFormatException errorAt(long at, String problem) {
        return new ZwrFormatException(line, at, problem);
    }
}
