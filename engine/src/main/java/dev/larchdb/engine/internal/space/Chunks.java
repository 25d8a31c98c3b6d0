package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value of any length, kept under a key prefix.
 *
 * <p>Each key is {@code prefix, n, bytes}, with n a long from 0 and the bytes as they are. Every chunk but the last is
 * full, so a position is found by one seek. An empty value is one empty chunk. Two transactions that change one value
 * conflict at every isolation level.
 */
public final class Chunks {
    /** The bytes in a full chunk, unless the prefix leaves less room. */
    public static final int SIZE = 1024;

    public static final int MAX_PREFIX = 1900;

    private static final int MAX_NUMBER_BYTES = 9;
    private static final byte[] NONE = {};

    private final byte[] prefix;
    private final byte[] start;
    private final byte[] end;
    private final int size;

    public Chunks(byte[] prefix) {
        if (prefix.length > MAX_PREFIX) {
            throw new IllegalArgumentException("The key of a chunked value has " + prefix.length
                    + " bytes, and at most " + MAX_PREFIX + " are allowed. Use a shorter key.");
        }
        this.prefix = prefix;
        this.size = Math.min(SIZE, Keys.MAX_BYTES - MAX_NUMBER_BYTES - prefix.length);
        this.start = key(0).toBytes();
        this.end = key(Long.MAX_VALUE).toBytes();
    }

    /** Returns the bytes in a full chunk of this value. */
    public int size() {
        return size;
    }

    public boolean exists(Keys keys) {
        try (Cursor cursor = keys.ascending(start, end)) {
            return cursor.next();
        }
    }

    /** Returns the number of bytes, which is 0 for an absent value. */
    public long length(Keys keys) {
        try (Cursor cursor = keys.descending(start, end)) {
            if (!cursor.next()) {
                return 0;
            }
            KeyReader key = new KeyReader(cursor.key(), prefix.length, cursor.length());
            return key.longValue() * size + cursor.length() - key.position();
        }
    }

    public byte @Nullable [] read(Keys keys) {
        KeyWriter value = null;
        try (Cursor cursor = keys.ascending(start, end)) {
            while (cursor.next()) {
                value = value == null ? new KeyWriter().limit(Integer.MAX_VALUE - 16) : value;
                value.raw(cursor.key(), payload(cursor), cursor.length());
            }
        }
        return value == null ? null : value.toBytes();
    }

    /** Copies as many of the wanted bytes as there are and returns their number, or -1 at or past the end. */
    public int read(Keys keys, long position, byte[] target, int offset, int length) {
        checkRange(position, target, offset, length);
        if (length == 0) {
            return 0;
        }
        int copied = 0;
        int skip = (int) (position % size);
        try (Cursor cursor = keys.ascending(key(position / size).toBytes(), end)) {
            while (copied < length && cursor.next()) {
                int from = payload(cursor) + skip;
                int count = Math.min(length - copied, cursor.length() - from);
                if (count > 0) {
                    System.arraycopy(cursor.key(), from, target, offset + copied, count);
                    copied += count;
                }
                skip = 0;
            }
        }
        return copied == 0 ? -1 : copied;
    }

    /** Makes the value these bytes, writing only the chunks that differ. */
    public void replace(KeyEditor editor, byte[] value) {
        truncate(editor, value.length);
        write(editor, 0, value, 0, value.length);
    }

    /** Overwrites or extends the value, creating it if need be. A gap before the position is filled with zeros. */
    public void write(KeyEditor editor, long position, byte[] source, int offset, int length) {
        checkRange(position, source, offset, length);
        editor.guard(start, end);
        Keys guarded = editor.unchecked();
        long oldLength = length(guarded);
        long stop = Math.addExact(position, length);
        long last = Math.max(0, stop - 1) / size;
        for (long n = Math.min(position, oldLength) / size; n <= last; n++) {
            long base = n * size;
            byte[] old = base <= oldLength ? chunk(guarded, n) : null;
            byte[] kept = old == null ? NONE : old;
            int covered = (int) Math.min(size, stop - base);
            byte[] bytes = Arrays.copyOf(kept, Math.max(kept.length, covered));
            long from = Math.max(position, base);
            if (from < base + covered) {
                System.arraycopy(source, offset + (int) (from - position), bytes, (int) (from - base), (int)
                        (base + covered - from));
            }
            put(editor, n, old, bytes);
        }
    }

    public void append(KeyEditor editor, byte[] source, int offset, int length) {
        write(editor, length(editor.unchecked()), source, offset, length);
    }

    /** Cuts the value to a length. One that is no longer than that stays as it is. */
    public void truncate(KeyEditor editor, long length) {
        checkRange(length, NONE, 0, 0);
        editor.guard(start, end);
        if (length >= length(editor.unchecked())) {
            return;
        }
        long last = Math.max(0, length - 1) / size;
        editor.deleteRange(key(last + 1).toBytes(), end);
        byte[] old = Objects.requireNonNull(chunk(editor.unchecked(), last));
        put(editor, last, old, Arrays.copyOf(old, (int) (length - last * size)));
    }

    /** Removes the value, and tells whether there was one. */
    public boolean delete(KeyEditor editor) {
        return editor.deleteRange(start, end) > 0;
    }

    /** Tells whether the chunks, if there are any, are numbered from 0 and all but the last are full. */
    public boolean isIntact(Keys keys) {
        long expected = 0;
        boolean full = true;
        try (Cursor cursor = keys.ascending(start, end)) {
            while (cursor.next()) {
                KeyReader key = new KeyReader(cursor.key(), prefix.length, cursor.length());
                if (!full || key.longValue() != expected++ || cursor.length() - key.position() > size) {
                    return false;
                }
                full = cursor.length() - key.position() == size;
            }
        }
        return true;
    }

    private byte @Nullable [] chunk(Keys keys, long n) {
        try (Cursor cursor = keys.ascending(key(n).toBytes(), key(n + 1).toBytes())) {
            return cursor.next() ? Arrays.copyOfRange(cursor.key(), payload(cursor), cursor.length()) : null;
        }
    }

    private void put(KeyEditor editor, long n, byte @Nullable [] old, byte[] bytes) {
        if (Arrays.equals(old, bytes)) {
            return;
        }
        if (old != null) {
            editor.delete(key(n).raw(old));
        }
        editor.insert(key(n).raw(bytes));
    }

    private int payload(Cursor cursor) {
        KeyReader key = new KeyReader(cursor.key(), prefix.length, cursor.length());
        key.longValue();
        return key.position();
    }

    private KeyWriter key(long n) {
        return new KeyWriter().raw(prefix).longValue(n);
    }

    private static void checkRange(long position, byte[] bytes, int offset, int length) {
        if (position < 0) {
            throw new IllegalArgumentException("A position or length cannot be negative, but got " + position + ".");
        }
        Objects.checkFromIndexSize(offset, length, bytes.length);
    }
}
