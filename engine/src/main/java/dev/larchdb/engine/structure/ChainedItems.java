package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.MutableItemSpace;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.structure.internal.Chain;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An item space of its own, whose items may have any length and still keep their true order. An operation costs what
 * it does in the plain space, once for each KiB of the items that it touches.
 */
public final class ChainedItems implements MutableItemSpace {
    private final KeySource source;
    private final Chain chain;

    private ChainedItems(KeySource source, Chain chain) {
        this.source = source;
        this.chain = chain;
    }

    public static ChainedItems of(ItemSpace space, String name) {
        return new ChainedItems(KeySource.of(space), new Chain(name));
    }

    @Override
    public boolean insert(Item item) {
        return source.write(editor -> chain.insert(editor, item.toBytes()));
    }

    @Override
    public boolean delete(Item item) {
        return source.write(editor -> chain.delete(editor, item.toBytes()));
    }

    @Override
    public long deleteAll(Item prefix) {
        return source.write(editor -> editor.inBulk(() -> chain.deleteAll(editor, prefix.toBytes())));
    }

    @Override
    public boolean contains(Item item) {
        return source.read(keys -> chain.contains(keys, item.toBytes()));
    }

    @Override
    public Optional<Item> next(Item item, Item prefix) {
        return source.read(keys -> ceiling(keys, justAfter(item), prefix));
    }

    @Override
    public Optional<Item> previous(Item item, Item prefix) {
        return source.read(keys -> lower(keys, item.toBytes(), prefix));
    }

    @Override
    public Stream<Item> scan(Item from, Item prefix) {
        return source.stream(keys ->
                steps(() -> ceiling(keys, from.toBytes(), prefix), last -> ceiling(keys, justAfter(last), prefix)));
    }

    @Override
    public Stream<Item> scanBackward(Item prefix) {
        return source.stream(keys -> steps(
                () -> lower(keys, Ranges.end(prefix.toBytes()), prefix), last -> lower(keys, last.toBytes(), prefix)));
    }

    @Override
    public Stream<Item> children(Item prefix) {
        int size = prefix.size() + 1;
        return source.stream(keys -> steps(
                () -> ceiling(keys, justAfter(prefix), prefix).map(item -> item.prefix(size)),
                last -> ceiling(keys, Ranges.end(last.toBytes()), prefix).map(item -> item.prefix(size))));
    }

    @Override
    public long count(Item prefix) {
        return source.read(keys -> chain.count(keys, prefix.toBytes()));
    }

    @Override
    public long rank(Item item) {
        return source.read(keys -> chain.rank(keys, item.toBytes()));
    }

    @Override
    public Optional<Item> itemAt(long rank) {
        return source.read(keys -> item(chain.at(keys, rank)));
    }

    @Override
    public Optional<Bookmark> bookmark(Item from, Item prefix) {
        Keys frozen = source.lasting().frozen();
        ChainedItems items = new ChainedItems(KeySource.over(frozen), chain);
        return ceiling(frozen, from.toBytes(), prefix).map(item -> new Position(items, prefix, item));
    }

    private Optional<Item> ceiling(Keys keys, byte[] bound, Item prefix) {
        return item(chain.ceiling(keys, bound, prefix.toBytes()));
    }

    private Optional<Item> lower(Keys keys, byte[] bound, Item prefix) {
        return item(chain.lower(keys, bound, prefix.toBytes()));
    }

    private static Optional<Item> item(byte @Nullable [] bytes) {
        return Optional.ofNullable(bytes).map(Item::fromBytes);
    }

    private static byte[] justAfter(Item item) {
        return new KeyWriter().raw(item.toBytes()).raw(0).toBytes();
    }

    private static Stream<Item> steps(Supplier<Optional<Item>> first, Function<Item, Optional<Item>> next) {
        return LazyStream.of(new Supplier<@Nullable Item>() {
            private @Nullable Item last;

            @Override
            public @Nullable Item get() {
                Item found = (last == null ? first.get() : next.apply(last)).orElse(null);
                last = found == null ? last : found;
                return found;
            }
        });
    }

    private record Position(ChainedItems items, Item prefix, Item item) implements Bookmark {
        @Override
        public Optional<Bookmark> next() {
            return items.next(item, prefix).map(found -> new Position(items, prefix, found));
        }

        @Override
        public Optional<Bookmark> previous() {
            return items.previous(item, prefix).map(found -> new Position(items, prefix, found));
        }
    }
}
