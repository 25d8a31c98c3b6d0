package dev.larchdb.bench.items;

import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import jetbrains.exodus.env.StoreConfig;

/**
 * An ordered set of keys in files, with a cache that holds them all. No commit waits for the disk.
 *
 * @param <K> a key in the form that the store takes, made before the clock starts
 */
interface ItemStore<K> extends AutoCloseable {
    static ItemStore<?> open(String name, Path directory) {
        return switch (name) {
            case "LARCH" -> new LarchItems(directory);
            case "MVSTORE" -> new MvStoreItems(directory);
            case "XODUS_TRIE" -> new XodusItems(directory, StoreConfig.WITHOUT_DUPLICATES_WITH_PREFIXING);
            case "XODUS_BTREE" -> new XodusItems(directory, StoreConfig.WITHOUT_DUPLICATES);
            case "LMDB" -> new LmdbItems(directory);
            default -> throw new IllegalArgumentException(name);
        };
    }

    static boolean startsWith(byte[] key, int length, byte[] prefix) {
        return length >= prefix.length && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
    }

    K key(Item item);

    /** Inserts in one transaction; {@code ascending} says that the keys come in order, after all that are there. */
    void insert(List<K> keys, boolean ascending);

    void delete(List<K> keys);

    long count();

    boolean contains(K key);

    /** Reads the keys that have a prefix, and returns the sum of their lengths. */
    long readUnder(K prefix);

    /** Reads a number of keys from one on, and returns the sum of their lengths. */
    long readFrom(K from, int count);

    @Override
    void close();
}
