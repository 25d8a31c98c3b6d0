package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Door;
import dev.larchdb.engine.internal.space.KeyBacked;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.tree.TreeCursor;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Optional;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The raw space's keys as items. */
abstract class RawItems implements ItemSpace, KeyBacked {
    static final byte[] FIRST = key(Item.of());
    static final byte[] END = end(Item.of());

    // Stored keys are known to be items, so they skip the check in Item.fromBytes. No public constructor may do that.
    private static final MethodHandle NEW_ITEM = Door.toConstructor(Item.class, byte[].class);

    static byte[] key(Item item) {
        byte[] key = new byte[item.byteLength() + 1];
        key[0] = (byte) Space.RAW.tag();
        item.copyTo(key, 1);
        return key;
    }

    static byte[] end(Item prefix) {
        return KeyWriter.upperBound(key(prefix), prefix.byteLength() + 1);
    }

    static Item item(byte[] key, int length) {
        return item(Arrays.copyOfRange(key, 1, length));
    }

    private static Item item(byte[] bytes) {
        return Door.open(() -> (Item) NEW_ITEM.invokeExact(bytes));
    }

    @Override
    public boolean contains(Item item) {
        return keys().contains(key(item));
    }

    @Override
    public Optional<Item> next(Item item, Item prefix) {
        return next(keys(), TreeCursor.successor(key(item)), prefix);
    }

    @Override
    public Optional<Item> previous(Item item, Item prefix) {
        return previous(keys(), key(item), prefix);
    }

    @Override
    public Stream<Item> scan(Item from, Item prefix) {
        return stream(keys().ascending(key(from.compareTo(prefix) > 0 ? from : prefix), end(prefix)));
    }

    @Override
    public Stream<Item> scanBackward(Item prefix) {
        return stream(keys().descending(key(prefix), end(prefix)));
    }

    @Override
    public Stream<Item> children(Item prefix) {
        Cursor cursor = keys().ascending(TreeCursor.successor(key(prefix)), end(prefix));
        byte[][] from = {FIRST};
        return LazyStream.of(() -> {
                    if (!cursor.seek(from[0])) {
                        return null;
                    }
                    KeyReader rest = new KeyReader(cursor.key(), prefix.byteLength() + 1, cursor.length());
                    rest.skip();
                    from[0] = KeyWriter.upperBound(cursor.key(), rest.position());
                    return item(cursor.key(), rest.position());
                })
                .onClose(cursor::close);
    }

    @Override
    public long count(Item prefix) {
        return keys().count(key(prefix), end(prefix));
    }

    @Override
    public long rank(Item item) {
        return keys().count(FIRST, key(item));
    }

    @Override
    public Optional<Item> itemAt(long rank) {
        try (Cursor cursor = keys().ascending(FIRST, END)) {
            boolean found = rank >= 0 && rank < Long.MAX_VALUE && cursor.skip(rank + 1);
            return found ? Optional.of(item(cursor.copyKey(1))) : Optional.empty();
        }
    }

    @Override
    public Optional<Bookmark> bookmark(Item from, Item prefix) {
        Keys frozen = keys().frozen();
        return next(frozen, key(from), prefix).map(item -> new Position(frozen, item, prefix));
    }

    private static Optional<Item> next(Keys keys, byte[] from, Item prefix) {
        byte[] start = key(prefix);
        return first(keys.ascending(Arrays.compareUnsigned(from, start) > 0 ? from : start, end(prefix)));
    }

    private static Optional<Item> previous(Keys keys, byte[] to, Item prefix) {
        byte[] end = end(prefix);
        return first(keys.descending(key(prefix), Arrays.compareUnsigned(to, end) < 0 ? to : end));
    }

    private static Optional<Item> first(Cursor cursor) {
        try (cursor) {
            return cursor.next() ? Optional.of(item(cursor.copyKey(1))) : Optional.empty();
        }
    }

    private static Stream<Item> stream(Cursor cursor) {
        return StreamSupport.stream(new Scan(cursor), false).onClose(cursor::close);
    }

    /** Hands each item straight to the stream. One that may be null, as a {@link LazyStream}'s, is always allocated. */
    private record Scan(Cursor cursor) implements Spliterator<Item> {
        @Override
        public boolean tryAdvance(Consumer<? super Item> action) {
            if (!cursor.next()) {
                return false;
            }
            action.accept(item(cursor.copyKey(1)));
            return true;
        }

        @Override
        public @Nullable Spliterator<Item> trySplit() {
            return null;
        }

        @Override
        public long estimateSize() {
            return Long.MAX_VALUE;
        }

        @Override
        public int characteristics() {
            return ORDERED | NONNULL;
        }
    }

    private record Position(Keys keys, Item item, Item prefix) implements Bookmark {
        @Override
        public Optional<Bookmark> next() {
            return RawItems.next(keys, TreeCursor.successor(key(item)), prefix).map(this::at);
        }

        @Override
        public Optional<Bookmark> previous() {
            return RawItems.previous(keys, key(item), prefix).map(this::at);
        }

        @Override
        public String toString() {
            return "Bookmark at " + item;
        }

        private Bookmark at(Item other) {
            return new Position(keys, other, prefix);
        }
    }
}
