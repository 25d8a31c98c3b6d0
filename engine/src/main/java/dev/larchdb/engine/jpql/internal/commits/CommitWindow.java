package dev.larchdb.engine.jpql.internal.commits;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Gives commits by number, for one thread. It keeps the last few, and reads a run of neighbours in batches. */
final class CommitWindow {
    private static final int KEPT = 64;

    /** More neighbours than a binary search ends with. */
    private static final int RUN = 4;

    final long first;
    final long last;

    private final History history;
    private final @Nullable Commit[] recent = new Commit[KEPT];
    private Iterator<Commit> following = Collections.emptyIterator();
    private long previous;
    private long step;
    private long run;

    /** Creates the window on the retained commits up to one. */
    CommitWindow(History history, long last) {
        this.history = history;
        this.first = Math.min(history.oldest(), last) + 1;
        this.last = last;
    }

    Commit get(long number) {
        Commit commit = recent[(int) (number % KEPT)];
        if (commit == null || commit.number() != number) {
            commit = read(number);
            recent[(int) (number % KEPT)] = commit;
        }
        return commit;
    }

    private Commit read(long number) {
        run = number - previous == step && Math.abs(step) == 1 ? run + 1 : 0;
        step = number - previous;
        previous = number;
        if (run < RUN) {
            return history.commit(number);
        } else if (run == RUN || !following.hasNext()) {
            // A short run reads little beyond its end, and a long one ever larger batches.
            long end = number + step * KEPT * run;
            following = history.commits(number, Math.max(first, Math.min(last, end)))
                    .iterator();
        }
        return following.next();
    }
}
