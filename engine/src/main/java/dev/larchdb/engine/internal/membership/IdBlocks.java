package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.internal.commit.IdSource;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The ids of one sequence that an instance has reserved for itself.
 *
 * <p>The counter passes every id that any instance has committed, by hand or not, and what that leaves of a block is
 * given up. So a block is twice as large as the part of the one before that was used.
 */
final class IdBlocks implements IdSource.Ids {
    private static final long MAX_BLOCK = 4096;

    private final JdbcStorage storage;
    private final byte[] sequence;
    private final ReentrantLock lock = new ReentrantLock();
    private long end;
    private long used;
    private long reservedUnder;

    IdBlocks(JdbcStorage storage, byte[] sequence) {
        this.storage = storage;
        this.sequence = sequence;
    }

    @Override
    public long next(AtomicLong counter) {
        long arrived = System.nanoTime();
        lock.lock();
        try {
            long lease = storage.lease().number();
            if (lease != reservedUnder) {
                // The server may have lost the block, and given it to another instance.
                end = 0;
                reservedUnder = lease;
            }
            while (true) {
                long last = counter.get();
                if (last == Long.MAX_VALUE) {
                    return 0;
                } else if (last >= end) {
                    storage.requireNoOutageSince(arrived);
                    long size = Math.min(Long.MAX_VALUE - last, Math.max(1, Math.min(MAX_BLOCK, 2 * used)));
                    end = storage.reserveIds(sequence, last, size);
                    used = 0;
                    counter.accumulateAndGet(end - size, Math::max);
                } else if (counter.compareAndSet(last, last + 1)) {
                    used++;
                    return last + 1;
                }
            }
        } finally {
            lock.unlock();
        }
    }
}
