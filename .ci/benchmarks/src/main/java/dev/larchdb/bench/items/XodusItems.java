package dev.larchdb.bench.items;

import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.List;
import jetbrains.exodus.ArrayByteIterable;
import jetbrains.exodus.ByteIterable;
import jetbrains.exodus.env.Cursor;
import jetbrains.exodus.env.Environment;
import jetbrains.exodus.env.EnvironmentConfig;
import jetbrains.exodus.env.Environments;
import jetbrains.exodus.env.Store;
import jetbrains.exodus.env.StoreConfig;

/** Xodus has two kinds of store, a Patricia trie and a B-tree, and each wins some operations. */
final class XodusItems implements ItemStore<ArrayByteIterable> {
    private final Environment environment;
    private final Store store;

    XodusItems(Path directory, StoreConfig kind) {
        environment = Environments.newInstance(
                directory.toFile(),
                new EnvironmentConfig().setMemoryUsage(1L << 30).setLogDurableWrite(false));
        store = environment.computeInTransaction(tx -> environment.openStore("items", kind, tx));
    }

    @Override
    public ArrayByteIterable key(Item item) {
        return new ArrayByteIterable(item.toBytes());
    }

    @Override
    public void insert(List<ArrayByteIterable> keys, boolean ascending) {
        environment.executeInExclusiveTransaction(tx -> {
            for (ArrayByteIterable key : keys) {
                if (ascending) {
                    store.putRight(tx, key, ByteIterable.EMPTY);
                } else {
                    store.put(tx, key, ByteIterable.EMPTY);
                }
            }
        });
    }

    @Override
    public void delete(List<ArrayByteIterable> keys) {
        environment.executeInExclusiveTransaction(tx -> keys.forEach(key -> store.delete(tx, key)));
    }

    @Override
    public long count() {
        return environment.computeInReadonlyTransaction(store::count);
    }

    @Override
    public boolean contains(ArrayByteIterable key) {
        return environment.computeInReadonlyTransaction(tx -> store.get(tx, key) != null);
    }

    @Override
    public long readUnder(ArrayByteIterable prefix) {
        return read(prefix, prefix.getBytesUnsafe(), Integer.MAX_VALUE);
    }

    @Override
    public long readFrom(ArrayByteIterable from, int count) {
        return read(from, new byte[0], count);
    }

    @Override
    public void close() {
        environment.close();
    }

    private long read(ArrayByteIterable from, byte[] prefix, int count) {
        return environment.computeInReadonlyTransaction(tx -> {
            long sum = 0;
            try (Cursor cursor = store.openCursor(tx)) {
                boolean found = cursor.getSearchKeyRange(from) != null;
                for (int i = 0; found && i < count; i++, found = cursor.getNext()) {
                    ByteIterable key = cursor.getKey();
                    if (!ItemStore.startsWith(key.getBytesUnsafe(), key.getLength(), prefix)) {
                        break;
                    }
                    sum += key.getLength();
                }
            }
            return sum;
        });
    }
}
