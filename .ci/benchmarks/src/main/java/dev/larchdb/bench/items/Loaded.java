package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** An open store in a directory of its own, with keys made ready for it. */
final class Loaded<K> implements AutoCloseable {
    final ItemStore<K> store;
    private final Path directory;
    private List<K> keys = List.of();

    private Loaded(ItemStore<K> store, Path directory) {
        this.store = store;
        this.directory = directory;
    }

    static Loaded<?> empty(String name) {
        Path directory = Scale.newDirectory();
        return new Loaded<>(ItemStore.open(name, directory), directory);
    }

    static Loaded<?> full(String name) {
        Loaded<?> loaded = empty(name);
        loaded.prepare(Items.ordered(), Items::at);
        loaded.insertAll(true);
        return loaded;
    }

    void prepare(int[] numbers, IntFunction<Item> item) {
        keys = Arrays.stream(numbers).mapToObj(item).map(store::key).toList();
    }

    void insertAll(boolean ascending) {
        for (int from = 0; from < keys.size(); from += Items.PER_TRANSACTION) {
            store.insert(batch(from), ascending);
        }
    }

    void deleteAll() {
        for (int from = 0; from < keys.size(); from += Items.PER_TRANSACTION) {
            store.delete(batch(from));
        }
    }

    boolean contains(int key) {
        return store.contains(keys.get(key));
    }

    long readUnder(int key) {
        return store.readUnder(keys.get(key));
    }

    long readFrom(int key, int count) {
        return store.readFrom(keys.get(key), count);
    }

    @Override
    public void close() {
        store.close();
        Scale.delete(directory);
    }

    private List<K> batch(int from) {
        return keys.subList(from, Math.min(keys.size(), from + Items.PER_TRANSACTION));
    }
}
