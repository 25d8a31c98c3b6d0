package dev.larchdb.engine.internal.log;

import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/** Reads commits from storage in either direction, a bounded batch at a time. */
public final class CommitReader {
    private static final int BATCH_BYTES = 1 << 18;
    private static final int MAX_BACKWARD = 1024;

    private final Storage storage;
    private final LongFunction<RuntimeException> missing;
    private final LongAdder recordsRead;

    /** Reads a storage's log; {@code missing} makes the error for a commit that is not there. */
    public CommitReader(Storage storage, LongFunction<RuntimeException> missing) {
        this(storage, missing, new LongAdder());
    }

    public CommitReader(Storage storage, LongFunction<RuntimeException> missing, LongAdder recordsRead) {
        this.storage = storage;
        this.recordsRead = recordsRead;
        this.missing = missing;
    }

    public CommitRecord get(long number) {
        return CommitRecord.decode(read(number, 0).get(0));
    }

    /** Returns the commits from one to another, both included; none if {@code last} is less. */
    public Iterable<CommitRecord> ascending(long first, long last) {
        return () -> new Batches(first, last - first + 1, 1);
    }

    /** Returns the commits from one down to another, both included; none if {@code last} is greater. */
    public Iterable<CommitRecord> descending(long first, long last) {
        return () -> new Batches(first, first - last + 1, -1);
    }

    /** Returns the last stamp between two that passes a test which, once it fails, fails for all later ones. */
    public Stamp lastMatching(Stamp first, Stamp last, Predicate<Stamp> test) {
        if (test.test(last)) {
            return last;
        }
        Stamp low = first;
        long high = test.test(first) ? last.number() : 0;
        while (low.number() + 1 < high) {
            Stamp middle = get((low.number() + high) >>> 1).stamp();
            if (test.test(middle)) {
                low = middle;
            } else {
                high = middle.number();
            }
        }
        return low;
    }

    private List<LogRecord> read(long from, int maxBytes) {
        List<LogRecord> records = storage.read(from, maxBytes);
        if (records.isEmpty()) {
            throw missing.apply(from);
        }
        recordsRead.add(records.size());
        return records;
    }

    private final class Batches implements Iterator<CommitRecord> {
        private final int step;
        private long next;
        private long left;
        private int window = 4;
        private long usualBytes = 32;
        private Iterator<LogRecord> batch = Collections.emptyIterator();

        Batches(long first, long count, int step) {
            this.next = first;
            this.left = count;
            this.step = step;
        }

        @Override
        public boolean hasNext() {
            return left > 0;
        }

        @Override
        public CommitRecord next() {
            if (left <= 0) {
                throw new NoSuchElementException();
            }
            if (!batch.hasNext()) {
                // The last batch may be one huge record, which need not stay while the next is read.
                batch = Collections.emptyIterator();
                batch = (step > 0 ? forward() : backward()).iterator();
            }
            left--;
            next += step;
            return CommitRecord.decode(batch.next());
        }

        /** Asks for about as many bytes as the commits that are left will take, so a short stretch reads little beyond it. */
        private List<LogRecord> forward() {
            long expected = Math.max(BATCH_BYTES / 32, Math.min(left, BATCH_BYTES) * usualBytes);
            List<LogRecord> records = read(next, left == 1 ? 0 : (int) Math.min(BATCH_BYTES, expected));
            usualBytes = 1
                    + records.stream().mapToLong(record -> record.body().length).sum() / records.size();
            return records;
        }

        /** Storage reads forward only, so this looks for a window that ends at the next commit and fits a batch. */
        private List<LogRecord> backward() {
            while (true) {
                int count = (int) Math.min(window, left);
                List<LogRecord> records = read(next - count + 1, count == 1 ? 0 : BATCH_BYTES);
                if (records.size() >= count) {
                    window = Math.min(MAX_BACKWARD, Math.max(count, Math.min(2 * count, records.size() * 3 / 4)));
                    window = count == 1 && records.get(0).body().length < BATCH_BYTES / 8 ? 4 : window;
                    List<LogRecord> reversed = new ArrayList<>(records.subList(0, count));
                    Collections.reverse(reversed);
                    return reversed;
                }
                window = Math.min(records.size(), count / 2);
            }
        }
    }
}
