package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.internal.log.CommitReader;
import dev.larchdb.engine.internal.log.Stamp;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The times of commits, which rise from each to the next whatever the clock does.
 *
 * <p>While the clock is behind the head, a commit is dated a microsecond after it. But if it is the head that is wrong, one
 * commit <em>sets the time back</em>, and those before it that are dated later count as made just before it. That
 * commit is by reference, so its two anchors record the step for as long as history reaches it.
 */
public final class Timeline {
    private static final long TOLERATED_MICROS = TimeUnit.MINUTES.toMicros(1);
    private static final long LOOK_AGAIN_NANOS = TimeUnit.MINUTES.toNanos(10);
    private static final Duration MAX_PATIENCE = Duration.ofHours(1);

    private final Logger logger;
    private final Supplier<CommitReader> log;
    private final Supplier<Stamp> oldest;
    private final long patienceNanos;
    private final boolean shared;
    private final CopyOnWriteArrayList<Stamp> setBacks = new CopyOnWriteArrayList<>();

    // Guarded by the commit lock.
    private long nextLook = System.nanoTime();
    private boolean doubted;
    private long doubtedSince;

    Timeline(Logger logger, Supplier<CommitReader> log, Supplier<Stamp> oldest, Duration retention, boolean shared) {
        this.logger = logger;
        this.log = log;
        this.oldest = oldest;
        this.patienceNanos = (retention.compareTo(MAX_PATIENCE) < 0 ? retention : MAX_PATIENCE).toNanos();
        this.shared = shared;
    }

    /** Learns of two stamps in their order. */
    void note(Stamp earlier, Stamp later) {
        if (later.number() == earlier.number() + 1 && later.micros() < earlier.micros()) {
            setBacks.addIfAbsent(later);
        }
    }

    /** Learns of a checkpoint's anchors, in place of all that was known. */
    void restart(List<Stamp> anchors) {
        setBacks.retainAll(anchors);
        for (int i = 1; i < anchors.size(); i++) {
            note(anchors.get(i - 1), anchors.get(i));
        }
    }

    /** Returns a stamp with the time that counts. */
    public Stamp corrected(Stamp stamp) {
        long micros = stamp.micros();
        for (Stamp step : setBacks) {
            if (step.number() > stamp.number()) {
                micros = Math.min(micros, step.micros() - (step.number() - stamp.number()));
            }
        }
        return micros == stamp.micros() ? stamp : stamp.at(micros);
    }

    /**
     * Tells whether the commit after the head is to set the time back. The commit lock must be held.
     *
     * <p>Believing a clock that is wrongly behind would end history as soon as it is put right. So the commits dated in the
     * future must look like a jump: bunched far ahead, after one that agrees with the clock. Where history has no such
     * one, the clock must first keep to its time for a while.
     */
    public boolean isToBeSetBack(Stamp head) {
        long now = Stamp.microsOf(Instant.now());
        if (head.micros() - now <= TOLERATED_MICROS) {
            doubted = false;
            return false;
        }
        if (System.nanoTime() - nextLook < 0) {
            return false;
        }
        Stamp first = corrected(oldest.get());
        Stamp right =
                log.get().lastMatching(first, head, stamp -> corrected(stamp).micros() <= now);
        Stamp wrong = first.micros() > now
                ? first
                : corrected(log.get().get(right.number() + 1).stamp());
        boolean bunched = wrong.micros() - now >= head.micros() - wrong.micros();
        boolean vouchedFor = first.micros() <= now && right.number() > 0;
        boolean firstDoubt = !doubted;
        doubtedSince = doubted ? doubtedSince : System.nanoTime();
        doubted = true;
        boolean believed = bunched && (vouchedFor || System.nanoTime() - doubtedSince >= patienceNanos);
        if (!believed || shared) {
            // Instances whose clocks disagree would otherwise set the time back at every other commit.
            nextLook = System.nanoTime()
                    + (believed
                            ? LOOK_AGAIN_NANOS
                            : Math.min(LOOK_AGAIN_NANOS, patienceNanos + TimeUnit.SECONDS.toNanos(1)));
        }
        if (firstDoubt || believed) {
            logger.log(
                    Level.WARNING,
                    "Commit " + head.number() + " is dated " + head.time() + ", which is ahead of the clock. "
                            + (believed
                                    ? "The commits from " + wrong.number()
                                            + " on now count as made just before this moment."
                                    : "Later commits are dated just after it. Check the clock."));
        }
        return believed;
    }
}
