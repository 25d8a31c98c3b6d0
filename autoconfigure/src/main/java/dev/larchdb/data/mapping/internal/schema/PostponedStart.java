package dev.larchdb.data.mapping.internal.schema;

import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Finds and runs the migrations once, while other threads that want data wait. A failed start is tried again. */
final class PostponedStart implements Runnable {
    private enum Stage {
        WAITING,
        FINDING,
        STARTED
    }

    private final DatabaseAccess access;
    private final Supplier<Runnable> migrations;
    private final Consumer<Runnable> start;
    private final ReentrantLock lock = new ReentrantLock();
    private Stage stage = Stage.WAITING;

    PostponedStart(DatabaseAccess access, Supplier<Runnable> migrations, Consumer<Runnable> start) {
        this.access = access;
        this.migrations = migrations;
        this.start = start;
    }

    @Override
    public void run() {
        lock.lock();
        try {
            if (stage == Stage.STARTED) {
                return;
            }
            if (stage == Stage.FINDING || BoundTransaction.current(access.database()) != null) {
                throw new IllegalStateException("A bean uses the database while it is being created, but the migrations"
                        + " cannot run before it: they depend on it, or it has begun a transaction too early. Move that"
                        + " work into a migration or an ApplicationRunner.");
            }
            findAndStart();
        } finally {
            lock.unlock();
        }
    }

    private void findAndStart() {
        Stage outcome = Stage.WAITING;
        try {
            stage = Stage.FINDING;
            Runnable found = migrations.get();
            stage = Stage.STARTED;
            start.accept(found);
            outcome = Stage.STARTED;
            access.beforeUse(null);
        } finally {
            stage = outcome;
        }
    }
}
