package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.upkeep.Chores;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Runs the shipping and the upkeep of a replica on threads of their own, and tells how they fare.
 *
 * <p>Commits never wait for it, and nothing queues on the heap: what is not yet shipped stays in the log.
 */
public final class Replica {
    /** After a failure, shipping pauses for up to so many intervals, and upkeep for that many. */
    private static final int SHIPPING_PAUSE = 4;

    private static final int UPKEEP_PAUSE = 60;
    private static final int CLOSING_ATTEMPTS = 100;
    private static final Duration LOOK = Duration.ofMillis(100);

    private final ReplicaLink link;
    private final Original original;
    private final long firstNewPage;

    /** Not the database's own, since closing waits for those however long they take. */
    private final Chores chores = new Chores(EngineLog.LOG, Runnable::run);

    private final Chores.Chore upkeep = chores.onRequest("The upkeep of the replica", this::upkeep);
    private final Lane shipping = new Lane("Shipping to");
    private final Lane keeping = new Lane("The upkeep of");
    private final AtomicBoolean baseAsked = new AtomicBoolean();
    private volatile @Nullable Shipper shipper;
    private volatile @Nullable ReplicaConflictException conflict;
    private volatile boolean closing;
    private volatile boolean abandoned;

    /** The {@link System#nanoTime} up to which all commits have reached the replica. */
    private volatile long wholeUntil = System.nanoTime();

    /**
     * How the replica fares.
     *
     * @param commit the last that it has, or -1 before it has been reached
     */
    public record Figures(
            long commit, Duration lag, @Nullable RuntimeException failure) {}

    /** Makes the replica of a database that has not yet written a page. */
    public Replica(ReplicaLink link, Original original) {
        this.link = link;
        this.original = original;
        this.firstNewPage = original.store().storage().newPageId();
        original.history().hold(() -> Math.max(0, shipped()), link.settings.heldBytes());
    }

    /** Claims the replica. Only a database that has written to it before may start while it is out of reach. */
    public void start() {
        try {
            shipper = link.attach(original, firstNewPage);
        } catch (ReplicaUnavailableException | DamagedDatabaseException e) {
            if (!link.isKnown()) {
                throw e;
            }
            shipping.failed(e, 0);
        }
        chores.start();
        chores.every("Shipping to the replica", link.settings.interval(), this::tick)
                .request();
    }

    /** Returns why writes are refused, once the replica has gone on without this database. */
    public @Nullable RuntimeException trouble() {
        return conflict;
    }

    public void requireOwner() {
        ReplicaConflictException lost = conflict;
        if (lost != null) {
            throw new ReplicaConflictException(String.valueOf(lost.getMessage()));
        }
    }

    /** Has the replica go over to the last checkpoint, whose history is shorter than before. */
    public void afterPurge() {
        baseAsked.set(true);
    }

    public Figures figures() {
        long since = wholeUntil;
        long shipped = shipped();
        RuntimeException failure = shipping.failure != null ? shipping.failure : keeping.failure;
        return new Figures(
                shipped,
                shipped >= original.latest() ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - since),
                conflict != null ? conflict : failure);
    }

    /** Ships what is left, for as long as the store keeps taking it. No commit may be under way. */
    public void close() {
        closing = true;
        chores.stop();
        // A request that hangs cannot be ended from outside, so this thread makes none.
        Thread last = new Thread(this::finish, "larch-replica-closing");
        last.setDaemon(true);
        try (link) {
            last.start();
            awaitWhileWritesSucceed(last);
        } finally {
            abandoned = true;
        }
        if (shipped() < original.latest()) {
            EngineLog.LOG.log(
                    Level.ERROR,
                    "The database was closed at commit " + original.latest() + ", which has not reached the replica "
                            + link.objects.url() + ". Keep its directory.",
                    figures().failure());
        }
    }

    private long shipped() {
        Shipper attached = shipper;
        return attached == null ? -1 : attached.shipped();
    }

    private void tick() {
        if (conflict == null && shipping.isRested() && shipping.run(this::ship, SHIPPING_PAUSE)) {
            Shipper attached = shipper;
            if (attached != null && keeping.isRested() && attached.isUpkeepDue()) {
                upkeep.request();
            }
        }
    }

    private void ship() {
        long start = System.nanoTime();
        Shipper attached = shipper;
        if (attached == null) {
            attached = link.attach(original, firstNewPage);
            shipper = attached;
        }
        if (baseAsked.getAndSet(false)) {
            attached.askForBase();
        }
        attached.ship();
        wholeUntil = start;
    }

    private void upkeep() {
        keeping.run(() -> Objects.requireNonNull(shipper).upkeep(() -> !closing), UPKEEP_PAUSE);
    }

    private void finish() {
        for (int attempt = 0; attempt < CLOSING_ATTEMPTS && conflict == null && !abandoned; attempt++) {
            if (shipping.run(this::ship, 0)) {
                keeping.run(Objects.requireNonNull(shipper)::settleDebts, 0);
                return;
            }
            LockSupport.parkNanos(LOOK.toNanos());
        }
    }

    private void awaitWhileWritesSucceed(Thread work) {
        long start = System.nanoTime();
        long patience = link.settings.patience().toNanos();
        boolean interrupted = false;
        while (work.isAlive()
                && (System.nanoTime() - start < patience || System.nanoTime() - link.objects.wroteAt() < patience)) {
            try {
                work.join(LOOK.toMillis());
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** One kind of work, of which one run is under way at a time, and its last failure. */
    private final class Lane {
        private final String name;
        private final ReentrantLock lock = new ReentrantLock();
        private volatile @Nullable RuntimeException failure;
        private volatile long restedAt = System.nanoTime();
        private long failures;

        Lane(String name) {
            this.name = name;
        }

        boolean isRested() {
            return System.nanoTime() - restedAt >= 0;
        }

        /** Tells whether the work was done. Each failure in a row doubles the pause, up to so many intervals. */
        boolean run(Runnable work, int longestPause) {
            lock.lock();
            try {
                work.run();
                if (failure != null) {
                    EngineLog.LOG.log(Level.INFO, name + " the replica " + link.objects.url() + " works again.");
                }
                failure = null;
                failures = 0;
                return true;
            } catch (ReplicaConflictException e) {
                if (conflict == null) {
                    conflict = e;
                    EngineLog.LOG.log(Level.ERROR, e.getMessage());
                }
                return false;
            } catch (RuntimeException e) {
                failed(e, longestPause);
                return false;
            } finally {
                lock.unlock();
            }
        }

        void failed(RuntimeException cause, int longestPause) {
            if (failure == null && !closing) {
                EngineLog.LOG.log(
                        Level.WARNING,
                        name + " the replica " + link.objects.url() + " has failed, and will be tried again.",
                        cause);
            }
            failure = cause;
            long intervals = Math.min(longestPause, (1L << Math.min(failures++, 16)) - 1);
            restedAt = System.nanoTime() + intervals * link.settings.interval().toNanos();
        }
    }
}
