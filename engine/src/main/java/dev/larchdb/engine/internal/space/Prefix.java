package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable key of whole components, which also stands for the range of keys that continue it with more. */
public final class Prefix {
    private final byte[] bytes;

    private Prefix(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Prefix of(KeyWriter key) {
        return new Prefix(key.toBytes());
    }

    /** Returns the first {@code length} bytes of the cursor's key. */
    public static Prefix of(Cursor cursor, int length) {
        return new Prefix(Arrays.copyOf(cursor.key(), length));
    }

    /** Returns the key itself, which is the start of the range and must not be changed. */
    public byte[] bytes() {
        return bytes;
    }

    /** Returns the end of the range. */
    public byte[] end() {
        return KeyWriter.upperBound(bytes, bytes.length);
    }

    /** Returns this key followed by one raw byte. */
    public byte[] bound(int next) {
        byte[] bound = Arrays.copyOf(bytes, bytes.length + 1);
        bound[bytes.length] = (byte) next;
        return bound;
    }

    public int length() {
        return bytes.length;
    }

    /** Starts a key that continues this one. */
    public KeyWriter key() {
        return new KeyWriter().raw(bytes);
    }

    public Prefix then(@Nullable Object component) {
        return of(key().value(component));
    }

    public Prefix cut(int length) {
        return new Prefix(Arrays.copyOf(bytes, length));
    }

    public boolean startsWith(Prefix other) {
        return other.starts(bytes, bytes.length);
    }

    /** Tells whether the cursor's key is in the range. */
    public boolean covers(Cursor cursor) {
        return starts(cursor.key(), cursor.length());
    }

    /** Reads what follows this prefix in the cursor's key. */
    public KeyReader rest(Cursor cursor) {
        return new KeyReader(cursor.key(), bytes.length, cursor.length());
    }

    /** Returns the length of the cursor's key up to the end of the first null that follows this prefix. */
    public int lengthThroughNull(Cursor cursor) {
        KeyReader rest = rest(cursor);
        while (rest.type() != ComponentType.NULL) {
            rest.skip();
        }
        rest.skip();
        return rest.position();
    }

    /** Prints the components of this key, without its tag. */
    public String describe() {
        return Item.fromBytes(Arrays.copyOfRange(bytes, 1, bytes.length)).toString();
    }

    public Cursor ascending(Keys keys) {
        return keys.ascending(bytes, end());
    }

    public long count(Keys keys) {
        return keys.count(bytes, end());
    }

    public boolean isEmpty(Keys keys) {
        try (Cursor cursor = ascending(keys)) {
            return !cursor.next();
        }
    }

    /** Reads what follows this prefix in the key that has {@code rank} keys of the range before it, in O(log n). */
    public @Nullable KeyReader restAt(Keys keys, long rank) {
        try (Cursor cursor = ascending(keys)) {
            return cursor.skip(rank + 1) ? new KeyReader(cursor.copyKey(), bytes.length, cursor.length()) : null;
        }
    }

    public boolean insert(KeyEditor editor) {
        return editor.insert(bytes, bytes.length);
    }

    public boolean delete(KeyEditor editor) {
        return editor.delete(bytes, bytes.length);
    }

    public long deleteAll(KeyEditor editor) {
        return editor.deleteRange(bytes, end());
    }

    public void guard(KeyEditor editor) {
        editor.guard(bytes, end());
    }

    /** Returns what follows this prefix in each key of the range. A reader is good until the stream moves on. */
    public <T> Stream<T> scan(Keys keys, Function<KeyReader, T> decoder) {
        return each(ascending(keys), cursor -> decoder.apply(rest(cursor)));
    }

    /** Returns this prefix extended by each distinct component that follows it, from the bound {@code from} on. */
    public Stream<Prefix> children(Keys keys, byte[] from) {
        return groups(keys.ascending(from, end()), cursor -> {
            KeyReader child = rest(cursor);
            child.skip();
            return child.position();
        });
    }

    public Stream<Prefix> children(Keys keys) {
        return children(keys, bound(0));
    }

    /** Reads the components of this key from an offset on. */
    public KeyReader reader(int offset) {
        return new KeyReader(bytes, offset, bytes.length);
    }

    /** Decodes each key that the cursor passes, lazily. */
    public static <T> Stream<T> each(Cursor cursor, Function<Cursor, T> decoder) {
        return LazyStream.of(() -> cursor.next() ? decoder.apply(cursor) : null).onClose(cursor::close);
    }

    /** Returns the distinct starts of an ascending cursor's keys, at no more than one seek apiece. */
    public static Stream<Prefix> groups(Cursor cursor, ToIntFunction<Cursor> startLength) {
        Supplier<@Nullable Prefix> starts = new Supplier<>() {
            private @Nullable Prefix last;

            @Override
            public @Nullable Prefix get() {
                if (!cursor.next() || (last != null && last.covers(cursor) && !cursor.seek(last.end()))) {
                    return null;
                }
                last = of(cursor, startLength.applyAsInt(cursor));
                return last;
            }
        };
        return LazyStream.of(starts).onClose(cursor::close);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prefix prefix && Arrays.equals(bytes, prefix.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    private boolean starts(byte[] key, int length) {
        return length >= bytes.length && Arrays.equals(bytes, 0, bytes.length, key, 0, bytes.length);
    }
}
