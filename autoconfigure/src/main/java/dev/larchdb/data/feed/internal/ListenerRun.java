package dev.larchdb.data.feed.internal;

import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.data.feed.EntityChangeListener;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.data.transaction.internal.AdoptingTemplate;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.feed.internal.Receiver;
import dev.larchdb.engine.feed.internal.Subscription;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Runs one listener on a thread of its own, and tries again after each failure. */
final class ListenerRun<T> implements Receiver {

    private static final Log LOG = LogFactory.getLog(EntityChangeListener.class);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final long STANDBY_MILLIS = 500;
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 30_000;

    /** So many conflicts in a row are no news, and are followed by no pause. */
    private static final int USUAL_CONFLICTS = 5;

    final String name;
    private final EntityChangeListener<T> listener;
    private final EventSource<T> events;
    private final LarchTransactionManager transactions;
    private final Subscription subscription;
    private volatile CountDownLatch stopped = new CountDownLatch(0);
    private volatile @Nullable Thread thread;
    private final AtomicInteger failures = new AtomicInteger();
    private int conflicts;
    private @Nullable EntityChangeEvent<T> current;

    ListenerRun(LarchTransactionManager transactions, EntityChangeListener<T> listener, EventSource<T> events) {
        this.name = Objects.requireNonNull(listener.name(), "The name of a listener must not be null.");
        this.listener = listener;
        this.events = events;
        this.transactions = transactions;
        this.subscription = new Subscription(transactions.getResourceFactory(), name, this);
    }

    void register() {
        subscription.register();
    }

    /** Starts a thread, which first waits for the one before it if that is still in the listener. */
    void start() {
        CountDownLatch stop = new CountDownLatch(1);
        Thread previous = thread;
        Thread own = new Thread(() -> serve(previous, stop), "larch-listener-" + name);
        own.setDaemon(true);
        stopped = stop;
        thread = own;
        own.start();
    }

    void askToStop() {
        stopped.countDown();
    }

    /** Waits for the thread until a moment, and interrupts it if it is still in the listener then. */
    void awaitStop(long deadlineNanos) throws InterruptedException {
        Thread own = Objects.requireNonNull(thread);
        TimeUnit.NANOSECONDS.timedJoin(own, deadlineNanos - System.nanoTime());
        if (own.isAlive()) {
            LOG.warn("The listener \"" + name
                    + "\" is still at work, and is interrupted. It will get that commit again.");
            own.interrupt();
        }
    }

    long lag() {
        return subscription.lag();
    }

    /** Returns how many attempts in a row have failed. */
    int failures() {
        return failures.get();
    }

    @Override
    public boolean wants(Commit commit) {
        return events.concerns(commit);
    }

    @Override
    public void receive(Commit commit) {
        events.forEach(commit, event -> {
            current = event;
            listener.onChange(event);
            current = null;
        });
    }

    @Override
    public void missed(long resumeAfter) {
        LOG.error("History no longer has the commits that follow the position of the listener \"" + name
                + "\", so it may have missed changes. It goes on after commit " + resumeAfter
                + ". To keep more for it, raise larch.history.max-hold and larch.history.max-size.");
        listener.onGap(resumeAfter);
    }

    @Override
    public void transact(Transaction transaction, Runnable work) {
        new AdoptingTemplate(transactions, transaction).executeWithoutResult(status -> work.run());
    }

    private void serve(@Nullable Thread previous, CountDownLatch stop) {
        try {
            if (previous != null) {
                previous.join();
            }
        } catch (InterruptedException e) {
            return;
        }
        try (subscription) {
            for (long pause = 0; !awaits(stop, pause); ) {
                pause = attempt();
            }
        } catch (RuntimeException e) {
            LOG.debug("The listener \"" + name + "\" stopped without storing how far it had come.", e);
        }
    }

    /** Tells whether the listener is to stop. An interrupt that it has left set does not mean that. */
    private static boolean awaits(CountDownLatch stop, long millis) {
        try {
            return stop.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            return stop.getCount() == 0;
        }
    }

    /** Returns the milliseconds until the next attempt. */
    private long attempt() {
        try {
            boolean leading = subscription.advance(POLL);
            failures.set(0);
            conflicts = 0;
            return leading ? 0 : STANDBY_MILLIS;
        } catch (Throwable e) {
            // A listener in Kotlin may throw a checked exception.
            boolean conflict = e instanceof ConflictException || e.getCause() instanceof ConflictException;
            return conflict && ++conflicts <= USUAL_CONFLICTS ? 0 : report(e);
        } finally {
            current = null;
        }
    }

    private long report(Throwable failure) {
        long pause = Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS << Math.min(failures.getAndIncrement(), 20));
        if (stopped.getCount() > 0) {
            LOG.error(
                    "The listener \"" + name + "\" failed" + (current == null ? "" : " on " + current)
                            + ". It is tried again in " + pause + " ms, and gets no later commit until it succeeds.",
                    failure);
        }
        return pause;
    }
}
