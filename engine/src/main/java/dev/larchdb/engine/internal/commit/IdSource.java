package dev.larchdb.engine.internal.commit;

import java.util.concurrent.atomic.AtomicLong;

/** Decides which ids of a sequence are this instance's to give. */
public interface IdSource {
    /** The ids of one sequence. */
    interface Ids {
        /** Moves the counter to the next id, and returns it; or 0 if there is none. */
        long next(AtomicLong counter);
    }

    Ids idsOf(byte[] sequence);

    /** Tells whether other instances raise the stored marks too. */
    boolean sharesIds();
}
