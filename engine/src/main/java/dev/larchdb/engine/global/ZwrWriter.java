package dev.larchdb.engine.global;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes nodes as {@code mupip load} takes them: a header of two lines, then one line for each node. */
final class ZwrWriter {
    private static final Pattern M_NAME = Pattern.compile("[%A-Za-z][A-Za-z0-9]{0,30}");
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("dd-MMM-yyyy  HH:mm:ss", Locale.ENGLISH);
    private static final int MAX_CODES_IN_A_CALL = 200;

    /** What the last piece of the string that is being written is. */
    private enum Piece {
        NONE("", ""),
        QUOTED("\"", "\""),
        CHARACTERS("$C(", ")"),
        BYTES("$ZCH(", ")");

        final String open;
        final String close;

        Piece(String open, String close) {
            this.open = open;
            this.close = close;
        }
    }

    private final OutputStream out;
    private final boolean utf8Mode;
    private final CharsetEncoder encoder;
    private Piece piece = Piece.NONE;
    private int codes;

    /** Writes for UTF-8 mode if there is no charset, else for M mode. */
    ZwrWriter(OutputStream out, @Nullable Charset charset) {
        this.out = new BufferedOutputStream(out);
        this.utf8Mode = charset == null;
        this.encoder = (charset == null ? UTF_8 : charset).newEncoder();
    }

    long write(List<Global> nodes) throws IOException {
        for (Global node : nodes) {
            if (!M_NAME.matcher(node.name()).matches()) {
                throw new IllegalArgumentException("M cannot name a global ^" + node.name() + ": it allows a letter or"
                        + " %, then up to 30 letters and digits. Merge it into a global with such a name.");
            }
        }
        plain(utf8Mode ? "Larch EXTRACT UTF-8\n" : "Larch EXTRACT\n");
        plain(DATE.format(LocalDateTime.now(ZoneOffset.UTC)).toUpperCase(Locale.ROOT) + " ZWR\n");
        long written = 0;
        for (Global node : nodes) {
            try (Stream<Map.Entry<Global, Object>> entries = node.entries()) {
                for (Iterator<Map.Entry<Global, Object>> each = entries.iterator(); each.hasNext(); written++) {
                    Map.Entry<Global, Object> entry = each.next();
                    line(entry.getKey(), entry.getValue());
                }
            }
        }
        out.flush();
        return written;
    }

    private void line(Global node, Object value) throws IOException {
        try {
            plain("^" + node.name());
            String separator = "(";
            for (Object subscript : node.subscripts()) {
                plain(separator);
                term(subscript);
                separator = ",";
            }
            plain(separator.equals(",") ? ")=" : "=");
            term(value);
            plain("\n");
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(
                    "Cannot write " + node + ", since " + encoder.charset() + " has no bytes for some of its text.", e);
        }
    }

    private void term(Object value) throws IOException {
        BigDecimal number = value instanceof Number given ? CanonicalNumbers.exactOrNull(given) : null;
        if (value instanceof Boolean flag) {
            plain(flag ? "1" : "0");
        } else if (number != null && fitsM(number.stripTrailingZeros())) {
            plain(CanonicalNumbers.text(number));
        } else if (number != null) {
            text(CanonicalNumbers.text(number));
        } else if (value instanceof byte[] array) {
            bytes(ByteBuffer.wrap(array));
            endString();
        } else {
            text(value instanceof JsonMarker marker ? marker.json() : value.toString());
        }
    }

    /** M rounds a number past these limits, but keeps every digit of it in a string. */
    private static boolean fitsM(BigDecimal number) {
        int magnitude = number.precision() - number.scale();
        return number.precision() <= 18 && magnitude >= -42 && magnitude <= 47;
    }

    private void text(String text) throws IOException {
        if (!utf8Mode) {
            bytes(encoder.encode(CharBuffer.wrap(text)));
        } else {
            for (int at = 0, end; at < text.length(); at = end) {
                int point = text.codePointAt(at);
                end = at + Character.charCount(point);
                if (point < 0x80) {
                    oneByte(point);
                } else if (isVisible(point)) {
                    start(Piece.QUOTED);
                    plain(text.substring(at, end));
                } else {
                    bytes(encoder.encode(CharBuffer.wrap(text, at, end)));
                }
            }
        }
        endString();
    }

    private static boolean isVisible(int point) {
        return switch (Character.getType(point)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.UNASSIGNED,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }

    private void bytes(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            oneByte(bytes.get() & 0xFF);
        }
    }

    private void oneByte(int value) throws IOException {
        if (value >= ' ' && value < 0x7F) {
            start(Piece.QUOTED);
            out.write(value);
            if (value == '"') {
                out.write(value);
            }
        } else {
            start(utf8Mode && value >= 0x80 ? Piece.BYTES : Piece.CHARACTERS);
            plain((codes++ == 0 ? "" : ",") + value);
        }
    }

    private void start(Piece next) throws IOException {
        if (next != piece || codes == MAX_CODES_IN_A_CALL) {
            plain(piece == Piece.NONE ? next.open : piece.close + "_" + next.open);
            piece = next;
            codes = 0;
        }
    }

    private void endString() throws IOException {
        plain(piece == Piece.NONE ? "\"\"" : piece.close);
        piece = Piece.NONE;
    }

    private void plain(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
