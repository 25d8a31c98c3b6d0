package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.internal.storage.jdbc.CommitTable;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Decides when an instance that has lost the race for the log tries again. Only the thread that leads a group uses it.
 *
 * <p>Busy instances that race waste most of their statements. So the loser leaves the log to the winner for as long as that
 * keeps it busy, while its own group grows. When its patience ends it takes the turn and appends, and now the other is the
 * loser. Thus each has the log for about the same time, however long its link is.
 */
final class Backoff {
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    /** For so long after it has found the log busy, an instance expects a lost race to mean that it still is. */
    private static final long MEMORY_NANOS = 5 * PATIENCE_NANOS;

    /** The log is busy if the appends of others take up one part in so many of the time. */
    private static final int BUSY_PART = 4;

    /** The time in which an append that has reached the server is usually stored. */
    private static final long STORING_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private final Follower follower;
    private final CommitTable log;

    private boolean lostWithTurn;
    private long readyAt;
    private long patientUntil;
    private long pause;
    private long seenByLastGroup;
    private long lastGroupAt = System.nanoTime();
    private long busyAt = System.nanoTime() - MEMORY_NANOS;

    Backoff(Follower follower, CommitTable log) {
        this.follower = follower;
        this.log = log;
    }

    /** Tells whether the link is so long that others have lately appended at least twice in each of its round trips. */
    boolean expectsToLose() {
        long now = System.nanoTime();
        long seen = follower.appendsSeen();
        boolean outrun = isFar() && (seen - seenByLastGroup) * log.usualAppendNanos() >= 2 * (now - lastGroupAt);
        seenByLastGroup = seen;
        lastGroupAt = now;
        return outrun && !log.turn().isHeld();
    }

    /** Returns when another attempt is worth it, with the head at the end of the log. */
    void awaitChance(boolean firstLoss) {
        long now = System.nanoTime();
        long attempt = firstLoss ? log.lastAppendNanos() : now - readyAt;
        if (firstLoss) {
            lostWithTurn = false;
            patientUntil = now - attempt + PATIENCE_NANOS;
            pause = 3 * log.usualAppendNanos();
        }
        // An append that was under way when the turn was taken still wins. A second loss means that the turn has
        // expired.
        lostWithTurn = log.turn().isHeld() && !lostWithTurn;
        if (lostWithTurn || (firstLoss && now - patientUntil < 0 && now - busyAt >= MEMORY_NANOS)) {
            follower.catchUp();
        } else {
            awaitLullOrTurn(Duration.ofNanos(4 * attempt));
        }
        readyAt = System.nanoTime();
    }

    private void awaitLullOrTurn(Duration needed) {
        // The append that has won does not count.
        long known = follower.appendsSeen() + 1;
        for (long since = System.nanoTime(); ; ) {
            sleep(Math.min(pause, patientUntil - System.nanoTime()));
            pause = Math.max(pause, Math.min(2 * pause, PATIENCE_NANOS / 4));
            if (System.nanoTime() - patientUntil < 0) {
                follower.catchUp();
            } else if (isFar() ? takeTurnFromAfar(needed) : takeTurn(needed)) {
                return;
            } else {
                patientUntil = System.nanoTime() + ThreadLocalRandom.current().nextLong(PATIENCE_NANOS);
            }
            long now = System.nanoTime();
            long seen = follower.appendsSeen();
            if ((seen - known) * log.usualAppendNanos() * BUSY_PART < now - since) {
                return;
            }
            busyAt = now;
            since = now;
            known = seen;
        }
    }

    private boolean isFar() {
        return log.usualAppendNanos() > 4 * STORING_NANOS;
    }

    /** Takes the turn, unless another has it, and then catches up, also with an append that was under way. */
    private boolean takeTurn(Duration needed) {
        boolean taken = log.turn().take(needed);
        if (taken) {
            sleep(Math.min(log.usualAppendNanos() / 2, STORING_NANOS));
        }
        follower.catchUp();
        return taken;
    }

    /** Does the same without waiting to hear of the turn, so that it holds others up for one round trip and not two. */
    private boolean takeTurnFromAfar(Duration needed) {
        CompletableFuture<Boolean> taken =
                CompletableFuture.supplyAsync(() -> log.turn().take(needed), work -> {
                    Thread thread = new Thread(work, "larch-turn");
                    thread.setDaemon(true);
                    thread.start();
                });
        try {
            // Asking too early would cost two more round trips.
            sleep(log.usualAppendNanos() / 4);
            follower.catchUp();
            return taken.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static void sleep(long nanos) {
        long end = System.nanoTime() + nanos;
        boolean interrupted = false;
        for (long left = nanos; left > 0; left = end - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
