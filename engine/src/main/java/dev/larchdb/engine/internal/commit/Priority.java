package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.error.ConflictException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets work that keeps losing have a turn, during which other threads wait before they commit.
 *
 * <p>Turns are given in the order of asking. Each attempt in a turn has a time limit, which follows the time that the
 * attempt before took, so work that hangs, or that waits for another commit, delays others but cannot stop them.
 */
public final class Priority {
    private static final int LOSSES_BEFORE_A_TURN = 3;
    private static final int MAX_LOSSES = 64;
    private static final long MIN_TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long MAX_TURN_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Semaphore turns = new Semaphore(1, true);
    private volatile @Nullable Turn turn;

    private static final class Turn {
        final Thread holder = Thread.currentThread();
        final CountDownLatch over = new CountDownLatch(1);
        volatile long deadline;
    }

    private interface Wait {
        boolean upTo(long nanos) throws InterruptedException;
    }

    public Contender contender(Peers peers) {
        return new Contender(peers);
    }

    /** Waits for the end of the turn that another thread has now, if one has. */
    void giveWay() {
        Turn current = turn;
        if (current != null && current.holder != Thread.currentThread()) {
            Wait wait = nanos -> current.over.await(nanos, TimeUnit.NANOSECONDS);
            while (current.deadline - System.nanoTime() > 0 && !until(current.deadline, wait)) {
                // The holder may have begun another attempt.
            }
        }
    }

    private static boolean until(long deadline, Wait wait) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return wait.upTo(deadline - System.nanoTime());
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** One piece of work, through all its attempts. */
    public final class Contender implements AutoCloseable {
        private final Peers peers;
        private int losses;
        private long attemptStart;
        private @Nullable Turn mine;

        Contender(Peers peers) {
            this.peers = peers;
        }

        /** Prepares the next attempt, or throws the conflict if there is no hope. */
        public void lost(ConflictException conflict) {
            if (++losses >= MAX_LOSSES) {
                throw conflict;
            }
            long took = System.nanoTime() - attemptStart;
            Turn current = turn;
            boolean nested = current != null && current.holder == Thread.currentThread();
            if (losses >= LOSSES_BEFORE_A_TURN && !nested) {
                Wait wait = nanos -> turns.tryAcquire(nanos, TimeUnit.NANOSECONDS);
                // Made first, since a permit that is taken must reach close() even if the heap runs out.
                Turn next = new Turn();
                if (until(System.nanoTime() + MAX_TURN_NANOS, wait)) {
                    mine = next;
                    mine.deadline = System.nanoTime() + MIN_TURN_NANOS;
                    turn = mine;
                }
            }
            if (mine != null) {
                peers.holdOffOthers();
            }
            attemptStart = System.nanoTime();
            if (mine != null) {
                mine.deadline = attemptStart + Math.max(MIN_TURN_NANOS, Math.min(MAX_TURN_NANOS, 4 * took));
            }
        }

        @Override
        public void close() {
            if (mine != null) {
                try {
                    peers.withdraw();
                } finally {
                    turn = null;
                    mine.over.countDown();
                    turns.release();
                }
            }
        }
    }
}
