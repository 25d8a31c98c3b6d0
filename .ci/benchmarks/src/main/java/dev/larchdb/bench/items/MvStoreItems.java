package dev.larchdb.bench.items;

import dev.larchdb.engine.item.Item;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.WriteBuffer;
import org.h2.mvstore.type.BasicDataType;

/** A plain map, without the transaction layer that H2 puts over it. */
final class MvStoreItems implements ItemStore<byte[]> {
    private static final byte[] NOTHING = {};

    private final MVStore store;
    private final MVMap<byte[], byte[]> map;

    MvStoreItems(Path directory) {
        store = new MVStore.Builder()
                .fileName(directory.resolve("mvstore").toString())
                .cacheSize(1024)
                .autoCommitDisabled()
                .open();
        map = store.openMap(
                "items",
                new MVMap.Builder<byte[], byte[]>().keyType(new Bytes()).valueType(new Bytes()));
    }

    @Override
    public byte[] key(Item item) {
        return item.toBytes();
    }

    @Override
    public void insert(List<byte[]> keys, boolean ascending) {
        keys.forEach(key -> map.put(key, NOTHING));
        store.commit();
    }

    @Override
    public void delete(List<byte[]> keys) {
        keys.forEach(map::remove);
        store.commit();
    }

    @Override
    public long count() {
        return map.sizeAsLong();
    }

    @Override
    public boolean contains(byte[] key) {
        return map.containsKey(key);
    }

    @Override
    public long readUnder(byte[] prefix) {
        long sum = 0;
        for (Cursor<byte[], byte[]> cursor = map.cursor(prefix); cursor.hasNext(); ) {
            byte[] key = cursor.next();
            if (!ItemStore.startsWith(key, key.length, prefix)) {
                break;
            }
            sum += key.length;
        }
        return sum;
    }

    @Override
    public long readFrom(byte[] from, int count) {
        long sum = 0;
        Cursor<byte[], byte[]> cursor = map.cursor(from);
        for (int i = 0; i < count && cursor.hasNext(); i++) {
            sum += cursor.next().length;
        }
        return sum;
    }

    @Override
    public void close() {
        store.close();
    }

    private static final class Bytes extends BasicDataType<byte[]> {
        @Override
        public int compare(byte[] a, byte[] b) {
            return Arrays.compareUnsigned(a, b);
        }

        @Override
        public int getMemory(byte[] bytes) {
            return bytes.length == 0 ? 0 : 16 + bytes.length;
        }

        @Override
        public void write(WriteBuffer buffer, byte[] bytes) {
            buffer.putVarInt(bytes.length).put(bytes);
        }

        @Override
        public byte[] read(ByteBuffer buffer) {
            int length = DataUtils.readVarInt(buffer);
            byte[] bytes = length == 0 ? NOTHING : new byte[length];
            buffer.get(bytes);
            return bytes;
        }

        @Override
        public byte[][] createStorage(int size) {
            return new byte[size][];
        }
    }
}
