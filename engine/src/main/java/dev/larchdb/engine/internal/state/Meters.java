package dev.larchdb.engine.internal.state;

import java.util.concurrent.atomic.LongAdder;

/** The running counts behind a database's statistics. */
public final class Meters {
    public final LongAdder commits = new LongAdder();
    public final LongAdder conflicts = new LongAdder();
    public final LongAdder commitNanos = new LongAdder();
    public final LongAdder syncs = new LongAdder();
    public final LongAdder syncNanos = new LongAdder();
    public final LongAdder lockWaits = new LongAdder();
    public final LongAdder lockWaitNanos = new LongAdder();

    public void synced(long startNanos) {
        syncs.increment();
        syncNanos.add(System.nanoTime() - startNanos);
    }

    public void waited(long nanos) {
        lockWaits.increment();
        lockWaitNanos.add(nanos);
    }
}
