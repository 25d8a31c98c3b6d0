package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.internal.log.CommitIndex;
import dev.larchdb.engine.internal.log.CommitReader;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.state.Head;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the commits that the index names for some subjects, from one commit to another in either direction. */
public final class CommitSearch {
    /** Where the commits wanted are this close together, reading past the others is cheaper than seeking. */
    private static final int DENSE = 8;

    private final RetainedHistory history;
    private final Head head;
    private final int[] hashes;
    private final long first;
    private final long last;
    private final boolean ascending;
    private long nextBlock;
    private BitSet wanted = new BitSet();
    private Iterator<CommitRecord> records = Collections.emptyIterator();

    public CommitSearch(RetainedHistory history, Head head, List<byte[]> prefixes, long from, long to) {
        this.history = history;
        this.head = head;
        this.hashes = CommitIndex.hashesOf(prefixes);
        this.first = Math.min(from, to);
        this.last = Math.max(from, to);
        this.ascending = from <= to;
        this.nextBlock = CommitIndex.blockOf(from);
    }

    public @Nullable CommitRecord next() {
        while (true) {
            while (records.hasNext()) {
                CommitRecord record = records.next();
                if (wanted.get((int) (record.stamp().number() % CommitIndex.BLOCK))) {
                    return record;
                }
            }
            if (nextBlock > last || nextBlock < CommitIndex.blockOf(first)) {
                return null;
            }
            open(nextBlock);
            nextBlock += ascending ? CommitIndex.BLOCK : -CommitIndex.BLOCK;
        }
    }

    private void open(long block) {
        wanted = find(block);
        wanted.clear(0, (int) Math.max(0, first - block));
        wanted.clear((int) Math.min(CommitIndex.BLOCK, last - block + 1), CommitIndex.BLOCK);
        CommitReader log = history.log();
        long low = block + wanted.nextSetBit(0);
        long high = block + wanted.length() - 1;
        int count = wanted.cardinality();
        if (count > DENSE && high - low < (long) count * DENSE) {
            records = (ascending ? log.ascending(low, high) : log.descending(high, low)).iterator();
        } else {
            int sign = ascending ? 1 : -1;
            records =
                    wanted.stream()
                            .map(place -> sign * place)
                            .sorted()
                            .mapToObj(place -> block + Math.abs(place))
                            .toList()
                            .stream()
                            .map(log::get)
                            .iterator();
        }
    }

    private BitSet find(long block) {
        while (true) {
            long oldest = history.oldest().number();
            if (Math.max(first, block) <= oldest) {
                throw history.unavailable(Math.max(first, block));
            }
            try {
                return history.index.find(
                        hashes, block, history.log(), oldest, head.get().number());
            } catch (HistoryUnavailableException e) {
                // Retention may have taken just that part of the block which this search does not need.
                if (history.oldest().number() == oldest) {
                    throw e;
                }
            }
        }
    }
}
