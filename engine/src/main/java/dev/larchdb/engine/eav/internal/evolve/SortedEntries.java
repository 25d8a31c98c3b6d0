package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.write.IndexEntry;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.spill.Sorter;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The keys that an unbuilt index should have in one state, in their order. Loading them so fills each leaf once, where the
 * order of the entities would touch a random leaf for every key.
 */
public final class SortedEntries implements AutoCloseable {
    private static final int BATCH_BYTES = 64 * 1024;

    /** What a batch counts for a key beyond its bytes, for the range that guards its entity. */
    private static final int BYTES_PER_KEY = 16;

    /** Is told often how far the work has come. */
    public interface Progress {
        void at(long done, long total, String what);
    }

    private static final class KeyForm implements Form<byte[]> {
        @Override
        public long weigh(byte[] key) {
            return 24L + key.length;
        }

        @Override
        public void write(KeyWriter out, byte[] key) {
            out.bytes(key);
        }

        @Override
        public byte[] read(KeyReader in) {
            return in.bytes();
        }
    }

    private final Scratch scratch;
    private final Progress progress;
    private final Feed<byte[]> sorted;
    private long count;
    private long given;

    /** Reads all entities and sorts their keys. The snapshot or transaction must stay open until this is closed. */
    public SortedEntries(Keys keys, StoredIndex index, Progress progress) {
        this.scratch = keys.scratch();
        this.progress = progress;
        try {
            sorted = sort(keys, index);
        } catch (RuntimeException | Error e) {
            scratch.close();
            throw e;
        }
    }

    /** Returns as many more keys as suit one commit, or none at the end. */
    public List<byte[]> nextBatch() {
        progress.at(given, count, "entries stored");
        List<byte[]> batch = new ArrayList<>();
        for (int bytes = 0; bytes < BATCH_BYTES; ) {
            byte[] key = sorted.next();
            if (key == null) {
                break;
            }
            batch.add(key);
            bytes += BYTES_PER_KEY + key.length;
        }
        given += batch.size();
        return batch;
    }

    @Override
    public void close() {
        scratch.close();
    }

    private Feed<byte[]> sort(Keys keys, StoredIndex index) {
        StoredType type = index.owner();
        byte[] extent = type.extentPrefix();
        byte[] from = firstUnindexed(keys, index);
        long total = Ranges.count(keys, extent);
        Sorter<byte[]> sorter = scratch.sorter(new KeyForm(), Arrays::compareUnsigned);
        KeyWriter buffer = new KeyWriter();
        try (Cursor ids = keys.ascending(from, Ranges.end(extent))) {
            for (long done = keys.count(extent, from); ids.next(); done++) {
                progress.at(done, total, "entities read");
                EncodedRow row = EncodedRow.read(keys, type, Ranges.rest(ids, extent.length));
                for (IndexEntry entry : row == null ? List.<IndexEntry>of() : IndexEntry.of(index, row, buffer)) {
                    sorter.add(entry.key);
                    count++;
                }
            }
        }
        return sorter.sorted();
    }

    /** The first release builds in the order of ids, and notes the last that it has passed. */
    private static byte[] firstUnindexed(Keys keys, StoredIndex index) {
        byte[] mark = StoredIndex.prefix(Space.INDEX_PROGRESS, index.number());
        try (Cursor cursor = Ranges.under(keys, mark)) {
            return cursor.next()
                    ? Ranges.end(index.owner().extentKey(Ranges.rest(cursor, mark.length)))
                    : index.owner().extentPrefix();
        }
    }
}
