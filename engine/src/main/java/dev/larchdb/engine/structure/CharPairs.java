package dev.larchdb.engine.structure;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * Each char as two bytes, the high one first. Unlike a charset's coders, this lets a position or a cut fall inside a
 * surrogate pair, and never replaces a lone surrogate.
 */
final class CharPairs {
    private static final int BATCH = 8192;

    private CharPairs() {}

    static byte[] encode(char[] chars, int offset, int length) {
        ByteBuffer pairs = ByteBuffer.allocate(Math.multiplyExact(length, Character.BYTES));
        pairs.asCharBuffer().put(chars, offset, length);
        return pairs.array();
    }

    static Reader decoding(InputStream in) {
        return new Reader() {
            @Override
            public int read() throws IOException {
                int high = in.read();
                return high < 0 ? -1 : high << 8 | in.read();
            }

            @Override
            public int read(char[] chars, int offset, int length) throws IOException {
                Objects.checkFromIndexSize(offset, length, chars.length);
                byte[] pairs = in.readNBytes(Math.min(length, BATCH) * Character.BYTES);
                int count = pairs.length / Character.BYTES;
                ByteBuffer.wrap(pairs).asCharBuffer().get(chars, offset, count);
                return count == 0 && length > 0 ? -1 : count;
            }

            @Override
            public long skip(long count) throws IOException {
                return in.skip(Math.min(count, Long.MAX_VALUE / Character.BYTES) * Character.BYTES) / Character.BYTES;
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    static Writer encoding(OutputStream out) {
        return new Writer() {
            @Override
            public void write(char[] chars, int offset, int length) throws IOException {
                Objects.checkFromIndexSize(offset, length, chars.length);
                for (int done = 0; done < length; done += BATCH) {
                    out.write(encode(chars, offset + done, Math.min(BATCH, length - done)));
                }
            }

            @Override
            public void flush() throws IOException {
                out.flush();
            }

            @Override
            public void close() throws IOException {
                out.close();
            }
        };
    }

    static InputStream encoding(Reader in) {
        return new InputStream() {
            private final char[] chars = new char[BATCH];
            private ByteBuffer pairs = ByteBuffer.allocate(0);

            @Override
            public int read() throws IOException {
                return fill() ? pairs.get() & 0xFF : -1;
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (!fill()) {
                    return -1;
                }
                int count = Math.min(length, pairs.remaining());
                pairs.get(target, offset, count);
                return count;
            }

            private boolean fill() throws IOException {
                while (!pairs.hasRemaining()) {
                    int count = in.read(chars);
                    if (count < 0) {
                        return false;
                    }
                    pairs = ByteBuffer.wrap(encode(chars, 0, count));
                }
                return true;
            }
        };
    }
}
