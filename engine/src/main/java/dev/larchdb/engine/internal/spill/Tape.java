package dev.larchdb.engine.internal.spill;

import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Elements in a scratch file, which are written once and then read in that order any number of times.
 *
 * <p>Each is its length, as a varint, and its bytes. They run on from one block into the next.
 */
final class Tape<T> {
    private final ScratchFile file;
    private final Form<T> form;
    private final int blockSize;
    private int[] blocks = new int[4];
    private int blockCount;
    private long bytes;
    private long elements;

    /** Writes all that a feed gives, but no more than a limit. */
    Tape(ScratchFile file, Form<T> form, Feed<T> source, long limit) {
        this.file = file;
        this.form = form;
        this.blockSize = file.blockSize();
        Writer writer = new Writer();
        for (T element; elements < limit && (element = source.next()) != null; elements++) {
            writer.add(element);
        }
        writer.flush();
    }

    Feed<T> read() {
        return new Reader();
    }

    /** Reads some tapes, one after the other. */
    static <T> Feed<T> readAll(List<Tape<T>> all) {
        Iterator<Tape<T>> tapes = all.iterator();
        return new Feed<>() {
            private Feed<T> current = () -> null;

            @Override
            public @Nullable T next() {
                T element = current.next();
                while (element == null && tapes.hasNext()) {
                    current = tapes.next().read();
                    element = current.next();
                }
                return element;
            }
        };
    }

    void free() {
        for (int i = 0; i < blockCount; i++) {
            file.free(blocks[i]);
        }
        blockCount = 0;
    }

    private final class Writer {
        private final KeyWriter encoded = new KeyWriter();
        private final byte[] block = new byte[blockSize];
        private int filled;

        void add(T element) {
            form.write(encoded.truncate(0), element);
            int rest = encoded.length();
            for (; rest >= 0x80; rest >>>= 7) {
                oneByte(rest | 0x80);
            }
            oneByte(rest);
            for (int done = 0; done < encoded.length(); ) {
                int count = Math.min(encoded.length() - done, room());
                System.arraycopy(encoded.buffer(), done, block, filled, count);
                filled += count;
                done += count;
            }
        }

        void flush() {
            if (filled == 0) {
                return;
            }
            if (blockCount == blocks.length) {
                blocks = Arrays.copyOf(blocks, 2 * blockCount);
            }
            int number = file.put(block, filled);
            blocks[blockCount++] = number;
            bytes += filled;
            filled = 0;
        }

        private void oneByte(int value) {
            room();
            block[filled++] = (byte) value;
        }

        private int room() {
            if (filled == blockSize) {
                flush();
            }
            return blockSize - filled;
        }
    }

    private final class Reader implements Feed<T> {
        private final byte[] block = new byte[(int) Math.min(blockSize, bytes)];
        private final KeyReader in = new KeyReader(block);
        private long left = elements;
        private int nextBlock;
        private int position;
        private int end;

        @Override
        public @Nullable T next() {
            if (left == 0) {
                return null;
            }
            left--;
            int length = length();
            if (length <= end - position) {
                position += length;
                return form.read(in.reset(block, position - length, position));
            }
            byte[] whole = new byte[length];
            for (int done = 0; done < length; ) {
                int count = Math.min(length - done, available());
                System.arraycopy(block, position, whole, done, count);
                position += count;
                done += count;
            }
            return form.read(new KeyReader(whole));
        }

        private int length() {
            int length = 0;
            for (int shift = 0; ; shift += 7) {
                available();
                int next = block[position++];
                length |= (next & 0x7F) << shift;
                if (next >= 0) {
                    return length;
                }
            }
        }

        private int available() {
            if (position == end) {
                if (nextBlock >= blockCount) {
                    throw ScratchFile.ended();
                }
                position = 0;
                end = (int) Math.min(blockSize, bytes - (long) nextBlock * blockSize);
                file.get(blocks[nextBlock++], block, end);
            }
            return end - position;
        }
    }
}
