package dev.larchdb.engine.item.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Reads the components of a key in place, one after the other.
 *
 * <p>Bytes that are not the component asked for give an {@link IllegalArgumentException}.
 */
public final class KeyReader {
    private static final VarHandle BIG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LITTLE = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private byte[] bytes;
    private int position;
    private int end;

    public KeyReader(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    public KeyReader(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        this.position = from;
        this.end = to;
    }

    public KeyReader reset(byte[] source, int from, int to) {
        // Storing a reference costs the collector's barrier, and a row's keys mostly share one page.
        if (bytes != source) {
            bytes = source;
        }
        position = from;
        end = to;
        return this;
    }

    public int position() {
        return position;
    }

    /** Copies the bytes that have not been read. */
    public byte[] rest() {
        return Arrays.copyOfRange(bytes, position, end);
    }

    public boolean hasMore() {
        return position < end;
    }

    /** Returns the type of the next component without moving. */
    public ComponentType type() {
        int lead = peek();
        if (lead >= Lead.LONG_FIRST && lead <= Lead.LONG_LAST) {
            return ComponentType.LONG;
        }
        return switch (lead) {
            case Lead.NULL -> ComponentType.NULL;
            case Lead.FALSE, Lead.TRUE -> ComponentType.BOOLEAN;
            case Lead.DOUBLE -> ComponentType.DOUBLE;
            case Lead.DECIMAL_NEGATIVE, Lead.DECIMAL_ZERO, Lead.DECIMAL_POSITIVE -> ComponentType.DECIMAL;
            case Lead.INSTANT -> ComponentType.INSTANT;
            case Lead.STRING -> ComponentType.STRING;
            case Lead.BYTES -> ComponentType.BYTES;
            case Lead.UUID -> ComponentType.UUID;
            case Lead.ENTITY_CLASS -> ComponentType.ENTITY_CLASS;
            case Lead.ATTRIBUTE -> ComponentType.ATTRIBUTE;
            case Lead.INDEX -> ComponentType.INDEX;
            default -> throw malformed("a component");
        };
    }

    /** Reads a component of any type but the markers. */
    public @Nullable Object value() {
        return switch (type()) {
            case NULL -> {
                position++;
                yield null;
            }
            case BOOLEAN -> bool();
            case LONG -> longValue();
            case DOUBLE -> doubleValue();
            case DECIMAL -> decimal();
            case INSTANT -> instant();
            case STRING -> string();
            case BYTES -> bytes();
            case UUID -> uuid();
            case ENTITY_CLASS, ATTRIBUTE, INDEX -> throw malformed("a value");
        };
    }

    /** Moves past the next component. */
    public void skip() {
        switch (type()) {
            case NULL, BOOLEAN -> position++;
            case LONG -> longValue();
            case DOUBLE -> doubleValue();
            case DECIMAL -> skipDecimal();
            case INSTANT -> instant();
            case STRING, BYTES -> position = endMark(0) + 1;
            case UUID -> uuid();
            case ENTITY_CLASS, ATTRIBUTE, INDEX -> marker();
        }
    }

    /** Reads one byte that is not part of a component. */
    public int raw() {
        int next = peek();
        position++;
        return next;
    }

    /** Returns the next byte without moving. */
    public int peek() {
        if (position >= end) {
            throw malformed("more bytes");
        }
        return bytes[position] & 0xFF;
    }

    public boolean bool() {
        int lead = raw();
        if (lead != Lead.FALSE && lead != Lead.TRUE) {
            throw malformed("a boolean");
        }
        return lead == Lead.TRUE;
    }

    public long longValue() {
        int lead = peek();
        if (lead >= Lead.SMALL_FIRST && lead <= Lead.SMALL_LAST) {
            position++;
            return (long) lead - Lead.SMALL_ZERO;
        }
        return maskedLong(0);
    }

    public double doubleValue() {
        expect(Lead.DOUBLE, "a double");
        long bits = lowBytes(0, 8, 0);
        return Double.longBitsToDouble(bits < 0 ? bits ^ Long.MIN_VALUE : ~bits);
    }

    /** Reads a decimal, which has no trailing zeros. */
    public BigDecimal decimal() {
        int lead = raw();
        if (lead == Lead.DECIMAL_ZERO) {
            return BigDecimal.ZERO;
        }
        if (lead != Lead.DECIMAL_NEGATIVE && lead != Lead.DECIMAL_POSITIVE) {
            throw malformed("a decimal");
        }
        int mask = lead == Lead.DECIMAL_NEGATIVE ? 0xFF : 0;
        long exponent = maskedLong(mask);
        int pairs = endMark(mask) - position;
        StringBuilder many = pairs > 9 ? new StringBuilder(2 * pairs) : null;
        long few = 0;
        int pair = 0;
        for (int i = 0; i < pairs; i++) {
            pair = (raw() ^ mask) - 1;
            if (pair > 99) {
                throw malformed("two digits");
            }
            few = few * 100 + pair;
            if (many != null) {
                many.append(pair / 10).append(pair % 10);
            }
        }
        position++;
        boolean padded = pair % 10 == 0;
        int digits = 2 * pairs - (padded ? 1 : 0);
        long scale = digits - exponent;
        if (pair == 0 || scale != (int) scale) {
            throw malformed("a decimal");
        }
        BigDecimal magnitude = many == null
                ? BigDecimal.valueOf(padded ? few / 10 : few, (int) scale)
                : new BigDecimal(new BigInteger(many.substring(0, digits)), (int) scale);
        return mask == 0 ? magnitude : magnitude.negate();
    }

    public Instant instant() {
        expect(Lead.INSTANT, "an instant");
        long seconds = longValue();
        long nanos = longValue();
        if (seconds < Instant.MIN.getEpochSecond()
                || seconds > Instant.MAX.getEpochSecond()
                || nanos < 0
                || nanos > 999_999_999) {
            throw malformed("an instant");
        }
        return Instant.ofEpochSecond(seconds, nanos);
    }

    @SuppressWarnings(
            "deprecation") // This constructor is right for ASCII, and unlike the others is small enough to inline.
    public String string() {
        expect(Lead.STRING, "a string");
        int start = position;
        int stop = endOfPlain(start);
        if (stop < end && bytes[stop] == 0) {
            position = stop + 1;
            return new String(bytes, 0, start, stop - start);
        }
        return anyString(start);
    }

    /** Returns the place of the first byte that is an end mark, an escape or beyond ASCII, or one not before the end. */
    private int endOfPlain(int start) {
        byte[] source = bytes;
        int at = start;
        for (; at < end && at <= source.length - 8; at += 8) {
            long word = (long) LITTLE.get(source, at);
            long stops = (word | (word - 0x0202020202020202L)) & 0x8080808080808080L;
            if (stops != 0) {
                return at + (Long.numberOfTrailingZeros(stops) >>> 3);
            }
        }
        while (at < end && source[at] > 1) {
            at++;
        }
        return at;
    }

    private String anyString(int start) {
        StringBuilder text = new StringBuilder(endMark(0) - start);
        for (int first = raw(); first != 0; first = raw()) {
            text.appendCodePoint(first < 0x80 ? unescaped(first) : codePoint(first));
        }
        return text.toString();
    }

    public byte[] bytes() {
        expect(Lead.BYTES, "bytes");
        byte[] value = new byte[endMark(0) - position];
        int size = 0;
        for (int first = raw(); first != 0; first = raw()) {
            value[size++] = (byte) unescaped(first);
        }
        return size == value.length ? value : Arrays.copyOf(value, size);
    }

    public UUID uuid() {
        expect(Lead.UUID, "a UUID");
        return new UUID(lowBytes(0, 8, 0), lowBytes(0, 8, 0));
    }

    /** Reads the id of a marker of any type. */
    public long marker() {
        int lead = raw();
        if (lead < Lead.ENTITY_CLASS || lead > Lead.INDEX) {
            throw malformed("a marker");
        }
        return longValue();
    }

    private void skipDecimal() {
        int lead = raw();
        if (lead != Lead.DECIMAL_ZERO) {
            int mask = lead == Lead.DECIMAL_NEGATIVE ? 0xFF : 0;
            maskedLong(mask);
            position = endMark(mask) + 1;
        }
    }

    private long maskedLong(int mask) {
        int lead = raw() ^ mask;
        if (lead < Lead.LONG_FIRST || lead > Lead.LONG_LAST) {
            throw malformed("a long");
        }
        if (lead > Lead.SMALL_LAST) {
            return lowBytes(0, lead - Lead.SMALL_LAST, mask);
        }
        return lead >= Lead.SMALL_FIRST ? lead - Lead.SMALL_ZERO : lowBytes(-1, Lead.SMALL_FIRST - lead, mask);
    }

    private long lowBytes(long high, int size, int mask) {
        int start = position;
        if (size > end - start) {
            throw malformed("more bytes");
        }
        position = start + size;
        if (high == 0 && mask == 0 && start + size >= 8) {
            return (long) BIG.get(bytes, start + size - 8) & (-1L >>> (64 - 8 * size));
        }
        long value = high;
        for (int i = 0; i < size; i++) {
            value = (value << 8) | ((bytes[start + i] & 0xFF) ^ mask);
        }
        return value;
    }

    private int codePoint(int first) {
        int trailing = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : 1;
        int point = first & (0x3F >> trailing);
        for (int i = 0; i < trailing; i++) {
            int next = raw();
            if ((next & 0xC0) != 0x80) {
                throw malformed("UTF-8");
            }
            point = (point << 6) | (next & 0x3F);
        }
        if (point > Character.MAX_CODE_POINT) {
            throw malformed("a code point");
        }
        return point;
    }

    private int unescaped(int first) {
        if (first != 1) {
            return first;
        }
        int second = raw();
        if (second != 1 && second != 2) {
            throw malformed("an escape");
        }
        return second - 1;
    }

    private int endMark(int mark) {
        for (int at = position; at < end; at++) {
            if (bytes[at] == (byte) mark) {
                return at;
            }
        }
        throw malformed("an end mark");
    }

    private void expect(int lead, String what) {
        if (raw() != lead) {
            throw malformed(what);
        }
    }

    private IllegalArgumentException malformed(String expected) {
        return new IllegalArgumentException(
                "These bytes are not an item: expected " + expected + " near byte " + position + ".");
    }
}
