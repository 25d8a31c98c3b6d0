package dev.larchdb.engine;

import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.storage.jdbc.Lease;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.item.Item;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Commits, checkpoints and compacts a tiny database in memory, once in a JVM's life and beside its start.
 *
 * <p>A class whose initializer runs out of heap can never be used again. Without this, the classes of the first
 * checkpoint, those of LZ4 and the JDK among them, would be initialized at some later moment when the heap may be full.
 */
final class Rehearsal {
    static final String THREAD = "larch-rehearsal";

    private static final AtomicBoolean BEGUN = new AtomicBoolean();

    private Rehearsal() {}

    static void begin() {
        if (BEGUN.compareAndSet(false, true)) {
            Thread thread = new Thread(Rehearsal::run, THREAD);
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static void run() {
        LarchOptions options = LarchOptions.inMemory().maxTransactionSize(2 << 10);
        try (LarchDatabase db = LarchDatabase.open(options, new MemoryStorage(), false)) {
            // Files and background work use these two as well.
            Item first = Item.of(Lease.Task.CHECKPOINT.name(), new SplittableRandom().nextLong());
            try (Transaction overtaken = db.begin()) {
                overtaken.insert(first);
                db.write(TransactionOptions.defaults().bulk(true), tx -> {
                    for (long i = 0; i < 8; i++) {
                        tx.insert(Item.of(i, "x".repeat(1000)));
                    }
                });
                overtaken.commit();
            }
            db.write(tx -> tx.deleteAll(first));
            db.compact();
            // The JDK's locks have a class for those who wait.
            db.history().feed(db.history().latest()).poll(Duration.ofNanos(1));
        } catch (RuntimeException | Error e) {
            EngineLog.LOG.log(
                    Level.DEBUG, "The classes for commits and checkpoints could not be initialized early.", e);
        }
    }
}
