package dev.larchdb.engine.transfer.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Text that can be read again and again, whose encoding has been found and holds for every byte.
 *
 * <p>A byte-order mark decides, then zeros that show UTF-16, then whether it is UTF-8. What remains is taken as
 * Windows-1252, unless it looks like a mixture or like another script.
 */
public final class TextFile {
    public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final int START_CHARS = 1 << 16;
    private static final char MARK = '\uFEFF';
    private static final int MAX_ACCENTS_IN_A_ROW = 3;
    private static final List<Charset> MARKED = Stream.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE")
            .map(Charset::forName)
            .toList();
    private static final String ADVICE = " Save the file as UTF-8, or name its encoding.";

    /** Opens the bytes anew. */
    @FunctionalInterface
    public interface Bytes {
        InputStream open() throws IOException;
    }

    private final String name;
    private final Bytes bytes;
    private final Charset charset;

    /** What decoding found: where it stopped, if it did, and the first signs of text that is not ASCII. */
    private record Scan(
            @Nullable String badAt,
            boolean beyondAscii,
            @Nullable String otherScriptAt) {}

    private TextFile(String name, Bytes bytes, Charset charset) {
        this.name = name;
        this.bytes = bytes;
        this.charset = charset;
    }

    public static TextFile of(String name, Bytes bytes, @Nullable Charset given) {
        try (InputStream in = bytes.open()) {
            Charset evident = evident(name, in.readNBytes(4), given);
            TextFile file = new TextFile(name, bytes, evident == null ? UTF_8 : evident);
            Scan scan = file.scan();
            if (scan.badAt == null) {
                return file;
            } else if (evident != null || scan.beyondAscii) {
                throw new BadInputException(
                        scan.badAt, "These bytes are not " + file.charset + ", as the rest of the file is." + ADVICE);
            }
            file = new TextFile(name, bytes, WINDOWS_1252);
            scan = file.scan();
            String odd = scan.badAt != null ? scan.badAt : scan.otherScriptAt;
            if (odd != null) {
                throw new BadInputException(odd, "This is neither UTF-8 nor likely to be Windows-1252." + ADVICE);
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
    }

    public Charset charset() {
        return charset;
    }

    public String place(long line, long column) {
        return name + ", line " + line + ", column " + column;
    }

    /** Opens the text, without a byte-order mark. */
    public Reader reader() {
        try {
            Reader in = new BufferedReader(new InputStreamReader(bytes.open(), charset), 1024);
            do {
                in.mark(1);
            } while (in.read() == MARK);
            in.reset();
            return in;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns enough of the text to tell its form. */
    public String start() {
        try (Reader in = reader()) {
            CharBuffer start = CharBuffer.allocate(START_CHARS);
            while (start.hasRemaining() && in.read(start) >= 0) {
                // Each read adds to the buffer.
            }
            return start.flip().toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable Charset evident(String name, byte[] start, @Nullable Charset given) {
        String hex = HexFormat.of().formatHex(start);
        if (hex.startsWith("504b0304") || hex.startsWith("d0cf11e0") || hex.startsWith("1f8b")) {
            throw new BadInputException(
                    name, "This is a workbook or an archive, and not text. Save it as CSV, or unpack it.");
        }
        for (Charset charset : MARKED) {
            if (hex.startsWith(HexFormat.of().formatHex(String.valueOf(MARK).getBytes(charset)))) {
                return charset;
            }
        }
        if (given != null || start.length < 2 || (start[0] == 0) == (start[1] == 0)) {
            return given;
        }
        return start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    private Scan scan() throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.allocate(2048);
        CharBuffer out = CharBuffer.allocate(2048);
        long line = 1;
        long column = 1;
        int inARow = 0;
        boolean beyondAscii = false;
        String badAt = null;
        String otherScriptAt = null;
        try (InputStream stream = bytes.open()) {
            for (boolean ended = false; !ended; in.compact(), out.clear()) {
                int read = stream.read(in.array(), in.position(), in.remaining());
                in.position(in.position() + Math.max(0, read)).flip();
                CoderResult result = decoder.decode(in, out, read < 0);
                for (int i = 0; i < out.position(); i++) {
                    char c = out.get(i);
                    line += c == '\n' ? 1 : 0;
                    column = c == '\n' ? 1 : column + 1;
                    beyondAscii |= c > 0x7F;
                    inARow = c > 0x7F && c != '\u00A0' ? inARow + 1 : 0;
                    if (inARow > MAX_ACCENTS_IN_A_ROW && otherScriptAt == null) {
                        otherScriptAt = place(line, column - inARow);
                    }
                }
                if (result.isError()) {
                    badAt = badAt == null ? place(line, column) : badAt;
                    in.position(in.position() + result.length());
                }
                ended = read < 0 && !in.hasRemaining();
            }
        }
        return new Scan(badAt, beyondAscii, otherScriptAt);
    }
}
