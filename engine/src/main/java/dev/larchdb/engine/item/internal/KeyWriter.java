package dev.larchdb.engine.item.internal;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Builds a key from components in a buffer that can be cut back and used again. {@code Lead} gives the encodings. */
public final class KeyWriter {
    /** A quarter of the heap. A value is there three times while it is written, and the cache takes the fourth part. */
    public static final int MAX_LENGTH = (int) Math.min(Runtime.getRuntime().maxMemory() / 4, Integer.MAX_VALUE - 16);

    /** The bytes would have passed a writer's limit. It is thrown before the memory for them is taken. */
    public static final class Overflow extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        private Overflow(int limit) {
            super("A value of more than " + limit + " bytes is too large for this heap. Store it as a large object.");
        }
    }

    private byte[] bytes = new byte[48];
    private int length;
    private int limit = MAX_LENGTH;

    /** Sets the length past which the buffer refuses to grow; by default {@link #MAX_LENGTH}. */
    public KeyWriter limit(int most) {
        limit = most;
        return this;
    }

    /** Returns the buffer, of which the first {@link #length()} bytes are the key. */
    public byte[] buffer() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public KeyWriter truncate(int newLength) {
        length = newLength;
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, length);
    }

    /** Returns a bound above this key followed by any components, and below every other greater key. */
    public byte[] toUpperBound() {
        return upperBound(bytes, length);
    }

    /** Returns that bound for the key that is the first bytes of an array. */
    public static byte[] upperBound(byte[] key, int length) {
        byte[] bound = Arrays.copyOf(key, length + 1);
        bound[length] = (byte) 0xFF;
        return bound;
    }

    public KeyWriter raw(int oneByte) {
        reserve(1);
        bytes[length++] = (byte) oneByte;
        return this;
    }

    public KeyWriter raw(byte[] source) {
        return raw(source, 0, source.length);
    }

    public KeyWriter raw(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, bytes, length, to - from);
        length += to - from;
        return this;
    }

    /** Appends a component of any type but the markers. */
    public KeyWriter value(@Nullable Object value) {
        if (value instanceof String text) {
            return string(text);
        } else if (value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte) {
            return longValue(((Number) value).longValue());
        } else if (value == null) {
            return nullValue();
        } else if (value instanceof Boolean flag) {
            return bool(flag);
        } else if (value instanceof Double || value instanceof Float) {
            return doubleValue(((Number) value).doubleValue());
        } else if (value instanceof BigDecimal number) {
            return decimal(number);
        } else if (value instanceof BigInteger number) {
            return decimal(new BigDecimal(number));
        } else if (value instanceof Instant time) {
            return instant(time);
        } else if (value instanceof byte[] array) {
            return bytes(array);
        } else if (value instanceof UUID id) {
            return uuid(id);
        }
        throw new IllegalArgumentException("A " + value.getClass().getName() + " cannot be a component of an item."
                + " Use null, a boolean, a number, an Instant, a String, a byte[], a UUID or a marker.");
    }

    public KeyWriter nullValue() {
        return raw(Lead.NULL);
    }

    public KeyWriter bool(boolean value) {
        return raw(value ? Lead.TRUE : Lead.FALSE);
    }

    public KeyWriter longValue(long value) {
        if (value >= Lead.SMALL_FIRST - Lead.SMALL_ZERO && value <= Lead.SMALL_LAST - Lead.SMALL_ZERO) {
            return raw(Lead.SMALL_ZERO + (int) value);
        }
        int size = (71 - Long.numberOfLeadingZeros(value < 0 ? ~value : value)) >>> 3;
        return raw(value < 0 ? Lead.SMALL_FIRST - size : Lead.SMALL_LAST + size).lowBytes(value, size);
    }

    public KeyWriter doubleValue(double value) {
        long bits = Double.doubleToLongBits(value);
        return raw(Lead.DOUBLE).lowBytes(bits < 0 ? ~bits : bits ^ Long.MIN_VALUE, 8);
    }

    public KeyWriter decimal(BigDecimal value) {
        if (value.signum() == 0) {
            return raw(Lead.DECIMAL_ZERO);
        }
        raw(value.signum() < 0 ? Lead.DECIMAL_NEGATIVE : Lead.DECIMAL_POSITIVE);
        int start = length;
        BigInteger unscaled = value.unscaledValue().abs();
        String digits = unscaled.bitLength() < 63 ? Long.toString(unscaled.longValue()) : unscaled.toString();
        int end = digits.length();
        while (digits.charAt(end - 1) == '0') {
            end--;
        }
        long exponent = (long) digits.length() - value.scale();
        if (end - exponent < Integer.MIN_VALUE) {
            throw new IllegalArgumentException("The decimal " + value + " is too large to be stored.");
        }
        longValue(exponent);
        for (int i = 0; i < end; i += 2) {
            raw(1 + (digits.charAt(i) - '0') * 10 + (i + 1 < end ? digits.charAt(i + 1) - '0' : 0));
        }
        raw(0);
        if (value.signum() < 0) {
            for (int i = start; i < length; i++) {
                bytes[i] = (byte) ~bytes[i];
            }
        }
        return this;
    }

    public KeyWriter instant(Instant value) {
        return raw(Lead.INSTANT).longValue(value.getEpochSecond()).longValue(value.getNano());
    }

    public KeyWriter string(String value) {
        return stringStart(value).raw(0);
    }

    /** Appends a string without its end mark, which gives the bytes that all strings starting with it share. */
    public KeyWriter stringStart(String value) {
        int count = value.length();
        reserve(count + 2);
        byte[] target = bytes;
        int at = length;
        target[at++] = (byte) Lead.STRING;
        int i = 0;
        for (; i < count; i++) {
            char c = value.charAt(i);
            if (c < 2 || c >= 0x80) {
                break;
            }
            target[at++] = (byte) c;
        }
        length = at;
        while (i < count) {
            int point = value.codePointAt(i);
            i += Character.charCount(point);
            codePoint(point);
        }
        return this;
    }

    public KeyWriter bytes(byte[] value) {
        reserve(value.length + 2);
        raw(Lead.BYTES);
        for (byte b : value) {
            escaped(b & 0xFF);
        }
        return raw(0);
    }

    public KeyWriter uuid(UUID value) {
        return raw(Lead.UUID).lowBytes(value.getMostSignificantBits(), 8).lowBytes(value.getLeastSignificantBits(), 8);
    }

    public KeyWriter marker(ComponentType type, long id) {
        int lead = switch (type) {
            case ENTITY_CLASS -> Lead.ENTITY_CLASS;
            case ATTRIBUTE -> Lead.ATTRIBUTE;
            case INDEX -> Lead.INDEX;
            default -> throw new IllegalArgumentException(type + " is not a marker.");
        };
        return raw(lead).longValue(id);
    }

    private void codePoint(int point) {
        if (point < 0x80) {
            escaped(point);
            return;
        }
        int trailing = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
        raw((0xFF80 >> trailing) | (point >> (6 * trailing)));
        for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6) {
            raw(0x80 | ((point >> shift) & 0x3F));
        }
    }

    private void escaped(int value) {
        if (value < 2) {
            raw(1).raw(value + 1);
        } else {
            raw(value);
        }
    }

    private KeyWriter lowBytes(long value, int size) {
        reserve(size);
        for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
            bytes[length++] = (byte) (value >>> shift);
        }
        return this;
    }

    private void reserve(int more) {
        if (more > bytes.length - length) {
            grow((long) length + more);
        }
    }

    private void grow(long needed) {
        if (needed > limit) {
            throw new Overflow(limit);
        }
        bytes = Arrays.copyOf(bytes, (int) Math.min(limit, Math.max(2L * bytes.length, needed)));
    }
}
