package dev.larchdb.engine.internal.upkeep;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs each kind of background work on a thread of its own, so that a long one never delays another kind.
 *
 * <p>The threads allocate nothing between runs. An executor's do, so they end when the heap runs out and cannot be
 * replaced just then, which would silently stop the flushes and checkpoints for good.
 */
public final class Chores {
    private final Logger log;
    private final Consumer<Runnable> whileOpen;
    private final List<Chore> all = new CopyOnWriteArrayList<>();
    private volatile boolean running;

    /** Makes a set that runs nothing until it is started; {@code whileOpen} runs work so that closing waits for it. */
    public Chores(Logger log, Consumer<Runnable> whileOpen) {
        this.log = log;
        this.whileOpen = whileOpen;
    }

    public void start() {
        running = true;
    }

    /** Lets the runs under way end, and begins no other. */
    public void stop() {
        running = false;
        for (Chore chore : all) {
            LockSupport.unpark(chore.thread);
        }
    }

    /** Returns work that runs when it is asked for. Its thread starts the first time. */
    public Chore onRequest(String name, Runnable work) {
        Chore chore = new Chore(name, work, 0, false);
        all.add(chore);
        return chore;
    }

    /** Runs work now, and again after each pause. */
    public void repeat(String name, Duration pause, Runnable work) {
        schedule(new Chore(name, work, TimeUnit.NANOSECONDS.convert(pause), false));
    }

    /** Runs work once in each interval, however long a run takes. */
    public Chore every(String name, Duration interval, Runnable work) {
        return schedule(new Chore(name, work, TimeUnit.NANOSECONDS.convert(interval), true));
    }

    private Chore schedule(Chore chore) {
        all.add(chore);
        chore.wake();
        return chore;
    }

    /** One kind of background work, of which at most one run is waiting or under way. */
    public final class Chore {
        private final String name;
        private final Runnable work;
        private final long periodNanos;
        private final boolean steady;
        private volatile @Nullable Thread thread;
        private volatile boolean requested;
        private boolean failing;

        private Chore(String name, Runnable work, long periodNanos, boolean steady) {
            this.name = name;
            this.work = work;
            this.periodNanos = periodNanos;
            this.steady = steady;
        }

        public void request() {
            if (running && !requested) {
                requested = true;
                try {
                    wake();
                } catch (OutOfMemoryError | StackOverflowError e) {
                    // The caller's commit is stored all the same, and the next tick asks again.
                    requested = false;
                }
            }
        }

        private synchronized void wake() {
            if (thread == null) {
                Thread own = new Thread(this::serve, "larch-maintenance");
                own.setDaemon(true);
                own.setContextClassLoader(Chores.class.getClassLoader());
                own.start();
                thread = own;
            }
            LockSupport.unpark(thread);
        }

        private void serve() {
            long due = System.nanoTime() + (steady ? periodNanos : 0);
            while (running) {
                long now = System.nanoTime();
                if (requested || (periodNanos > 0 && now - due >= 0)) {
                    attempt();
                    requested = false;
                    due = (steady ? now : System.nanoTime()) + periodNanos;
                } else {
                    Thread.interrupted();
                    LockSupport.parkNanos(this, periodNanos > 0 ? due - now : Long.MAX_VALUE);
                }
            }
        }

        private void attempt() {
            try {
                whileOpen.accept(work);
                failing = false;
            } catch (RuntimeException | Error e) {
                try {
                    if (!failing && running) {
                        log.log(Level.ERROR, name + " failed. It will be tried again.", e);
                    }
                    failing = true;
                } catch (RuntimeException | Error unlogged) {
                    // Logging needs memory too.
                }
            }
        }
    }
}
