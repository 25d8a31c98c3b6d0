package dev.larchdb.engine.internal.commit;

import org.jspecify.annotations.Nullable;

/**
 * Delays a group for a moment while the threads of the last one are likely to come back, as PostgreSQL's
 * {@code commit_delay} does.
 *
 * <p>Threads that commit without a pause otherwise fall into two groups that take turns, so each append carries half of them.
 * Whenever the threads do not come back in time, the delay is left out for twice as many groups as before.
 */
final class Linger {
    private static final int MOST_SKIPPED = 64;

    private final Peers peers;
    private volatile int expected;
    private volatile long until;

    // Guarded by the commit lock.
    private int toSkip;
    private int skippedAfterAMiss = 1;

    Linger(Peers peers) {
        this.peers = peers;
    }

    /** Returns how long the proposals that are linked from the latest should still wait for more. */
    long nanosLeft(@Nullable Proposal latest) {
        int wanted = expected;
        return wanted == 0 || count(latest, wanted) == wanted ? 0 : until - System.nanoTime();
    }

    /** Notes that a group has been settled, and who was waiting by then. The commit lock must be held. */
    void settled(@Nullable Proposal group, @Nullable Proposal waiting) {
        long limit = peers.lingerNanos();
        if (limit == 0) {
            return;
        }
        int size = count(group, Integer.MAX_VALUE);
        if (size < expected) {
            toSkip = skippedAfterAMiss;
            skippedAfterAMiss = Math.min(2 * skippedAfterAMiss, MOST_SKIPPED);
        } else if (expected > 1) {
            skippedAfterAMiss = 1;
        }
        until = System.nanoTime() + limit;
        expected = toSkip > 0 ? 0 : size + count(waiting, Integer.MAX_VALUE);
        if (toSkip > 0) {
            toSkip--;
        } else if (size > 1) {
            peers.expectTransactions(size);
        }
    }

    private static int count(@Nullable Proposal first, int most) {
        int count = 0;
        for (Proposal each = first; each != null && count < most; each = each.next) {
            count++;
        }
        return count;
    }
}
