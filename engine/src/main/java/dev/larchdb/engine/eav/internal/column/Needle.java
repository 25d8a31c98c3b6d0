package dev.larchdb.engine.eav.internal.column;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A text that is sought in the stored bytes of others, eight places at a time. */
final class Needle {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    /** The bit in which the two cases of an ASCII letter differ. Setting it also confuses a few other characters. */
    private static final int CASE_BIT = 0x20;

    private final byte[] bytes;
    private final int ignored;

    private Needle(String text, boolean ignoreCase) {
        this.bytes = text.getBytes(StandardCharsets.UTF_8);
        this.ignored = ignoreCase ? CASE_BIT : 0;
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (bytes[i] | ignored);
        }
    }

    /** Returns the longest part of a text that is stored as its UTF-8 and, if case is ignored, is ASCII; or null. */
    static @Nullable Needle within(String text, boolean ignoreCase) {
        String longest = "";
        for (int start = 0, end = 0; end <= text.length(); end++) {
            char next = end < text.length() ? text.charAt(end) : 0;
            if (next <= 1 || Character.isSurrogate(next) || (ignoreCase && next >= 0x80)) {
                longest = end - start > longest.length() ? text.substring(start, end) : longest;
                start = end + 1;
            }
        }
        return longest.isEmpty() ? null : new Needle(longest, ignoreCase);
    }

    /** Tells whether this may miss a match in a text beyond ASCII, where some letters fold to those within it. */
    boolean needsAscii() {
        return ignored != 0;
    }

    /** Returns the first place from which this may stand in some bytes, or their end. */
    int find(byte[] text, int from, int to) {
        int last = bytes.length - 1;
        long mask = ignored * ONES;
        long firsts = (bytes[0] & 0xFF) * ONES;
        long lasts = (bytes[last] & 0xFF) * ONES;
        int at = from;
        for (; at + last + Long.BYTES <= to; at += Long.BYTES) {
            long differing =
                    (((long) WORD.get(text, at) | mask) ^ firsts) | (((long) WORD.get(text, at + last) | mask) ^ lasts);
            for (long zeros = (differing - ONES) & ~differing & (ONES << 7); zeros != 0; zeros &= zeros - 1) {
                int place = at + (Long.numberOfTrailingZeros(zeros) >>> 3);
                if (standsAt(text, place)) {
                    return place;
                }
            }
        }
        for (; at + last < to; at++) {
            if (standsAt(text, at)) {
                return at;
            }
        }
        return to;
    }

    private boolean standsAt(byte[] text, int place) {
        for (int i = 0; i < bytes.length; i++) {
            if ((text[place + i] | ignored) != bytes[i]) {
                return false;
            }
        }
        return true;
    }
}
