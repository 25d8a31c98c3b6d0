package dev.larchdb.bench.items;

import dev.larchdb.engine.item.Item;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** Writes go straight into the map. Reads renew one transaction and one cursor, and copy no key out of the map. */
final class LmdbItems implements ItemStore<byte[]> {
    private static final PutFlags[] ANYWHERE = {};
    private static final PutFlags[] AT_THE_END = {PutFlags.MDB_APPEND};

    private final ByteBuffer buffer = ByteBuffer.allocateDirect(511);
    private final ByteBuffer nothing = ByteBuffer.allocateDirect(0);
    private final Env<ByteBuffer> env;
    private final Dbi<ByteBuffer> dbi;
    private final Txn<ByteBuffer> reader;
    private final Cursor<ByteBuffer> cursor;

    LmdbItems(Path directory) {
        env = Env.create()
                .setMapSize(2L << 30)
                .open(directory.toFile(), EnvFlags.MDB_NOSYNC, EnvFlags.MDB_WRITEMAP, EnvFlags.MDB_NOTLS);
        dbi = env.openDbi("items", DbiFlags.MDB_CREATE);
        reader = env.txnRead();
        cursor = dbi.openCursor(reader);
        reader.reset();
    }

    @Override
    public byte[] key(Item item) {
        return item.toBytes();
    }

    @Override
    public void insert(List<byte[]> keys, boolean ascending) {
        try (Txn<ByteBuffer> tx = env.txnWrite()) {
            try (Cursor<ByteBuffer> writer = dbi.openCursor(tx)) {
                keys.forEach(key -> writer.put(direct(key), nothing, ascending ? AT_THE_END : ANYWHERE));
            }
            tx.commit();
        }
    }

    @Override
    public void delete(List<byte[]> keys) {
        try (Txn<ByteBuffer> tx = env.txnWrite()) {
            keys.forEach(key -> dbi.delete(tx, direct(key)));
            tx.commit();
        }
    }

    @Override
    public long count() {
        try (Txn<ByteBuffer> tx = env.txnRead()) {
            return dbi.stat(tx).entries;
        }
    }

    @Override
    public boolean contains(byte[] key) {
        reader.renew();
        boolean found = dbi.get(reader, direct(key)) != null;
        reader.reset();
        return found;
    }

    @Override
    public long readUnder(byte[] prefix) {
        return read(prefix, prefix.length, Integer.MAX_VALUE);
    }

    @Override
    public long readFrom(byte[] from, int count) {
        return read(from, 0, count);
    }

    @Override
    public void close() {
        cursor.close();
        reader.close();
        env.close();
    }

    private long read(byte[] from, int prefixLength, int count) {
        reader.renew();
        cursor.renew(reader);
        long sum = 0;
        boolean found = cursor.get(direct(from), GetOp.MDB_SET_RANGE);
        for (int i = 0; found && i < count && startsWith(cursor.key(), from, prefixLength); i++) {
            sum += cursor.key().remaining();
            found = cursor.next();
        }
        reader.reset();
        return sum;
    }

    private static boolean startsWith(ByteBuffer key, byte[] prefix, int length) {
        for (int i = 0; i < length; i++) {
            if (i == key.limit() || key.get(i) != prefix[i]) {
                return false;
            }
        }
        return true;
    }

    private ByteBuffer direct(byte[] key) {
        return buffer.clear().put(key).flip();
    }
}
