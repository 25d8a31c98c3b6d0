package dev.larchdb.engine.internal.tree;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Decompresses an LZ4 block as far as it is needed. The library's decoders cannot stop early, and the one that needs neither
 * native code nor Unsafe copies byte by byte.
 *
 * <p>A block is a row of sequences: a token with two lengths, literal bytes, and the distance of earlier bytes to repeat. The
 * last sequence ends after its literals. A malformed block gives an {@link IllegalArgumentException}.
 */
final class Lz4Block {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final int LONG_LENGTH = 15;
    private static final int MIN_MATCH = 4;

    private final byte[] packed;
    private final byte[] content;
    private int read;
    private int written;

    /** Starts on the block that takes the rest of an array, and whose content has a known length. */
    Lz4Block(byte[] packed, int from, int length) {
        this.packed = packed;
        this.read = from;
        this.content = new byte[length];
    }

    /** Returns the array that {@link #fillTo} fills. */
    byte[] content() {
        return content;
    }

    /** Decompresses at least so many bytes, or else all, and returns how many there now are. */
    int fillTo(int wanted) {
        try {
            decompress(wanted);
        } catch (IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("it cannot be decompressed", e);
        }
        if (read == packed.length && written < content.length) {
            throw new IllegalArgumentException("it is shorter than it says");
        }
        return written;
    }

    /** Copies bytes to another array or beyond themselves, and may spoil some after them: a word costs less than a call. */
    static void copyAhead(byte[] source, int from, byte[] target, int to, int count) {
        if (count <= 2 * Long.BYTES && from <= source.length - 2 * Long.BYTES && to <= target.length - 2 * Long.BYTES) {
            long first = (long) WORD.get(source, from);
            long second = (long) WORD.get(source, from + Long.BYTES);
            WORD.set(target, to, first);
            WORD.set(target, to + Long.BYTES, second);
        } else {
            System.arraycopy(source, from, target, to, count);
        }
    }

    private void decompress(int wanted) {
        byte[] in = packed;
        byte[] out = content;
        int from = read;
        int to = written;
        while (to < wanted && from < in.length) {
            int token = in[from++] & 0xFF;
            int literals = token >>> 4;
            for (int more = literals == LONG_LENGTH ? 0xFF : 0; more == 0xFF; literals += more) {
                more = in[from++] & 0xFF;
            }
            copyAhead(in, from, out, to, literals);
            from += literals;
            to += literals;
            if (from < in.length) {
                int distance = (in[from] & 0xFF) | (in[from + 1] & 0xFF) << 8;
                from += 2;
                int length = token & LONG_LENGTH;
                for (int more = length == LONG_LENGTH ? 0xFF : 0; more == 0xFF; length += more) {
                    more = in[from++] & 0xFF;
                }
                repeat(out, to, distance, length + MIN_MATCH);
                to += length + MIN_MATCH;
            }
        }
        read = from;
        written = to;
    }

    private static void repeat(byte[] out, int to, int distance, int length) {
        if (distance >= length) {
            copyAhead(out, to - distance, out, to, length);
        } else if (distance == 0) {
            throw new IllegalArgumentException("it cannot be decompressed");
        } else {
            for (int i = to; i < to + length; i++) {
                out[i] = out[i - distance];
            }
        }
    }
}
