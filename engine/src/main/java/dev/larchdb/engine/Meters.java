package dev.larchdb.engine;

import java.util.concurrent.atomic.LongAdder;

/** The running counts behind {@link Statistics}. */
final class Meters {
    final LongAdder commits = new LongAdder();
    final LongAdder conflicts = new LongAdder();
    final LongAdder commitNanos = new LongAdder();
    final LongAdder syncs = new LongAdder();
    final LongAdder syncNanos = new LongAdder();

    void synced(long startNanos) {
        syncs.increment();
        syncNanos.add(System.nanoTime() - startNanos);
    }
}
