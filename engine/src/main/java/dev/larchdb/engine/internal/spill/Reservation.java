package dev.larchdb.engine.internal.spill;

/** One operator's share of the budget. It asks for memory in steps, so that most growth touches nothing shared. */
public final class Reservation implements AutoCloseable {
    private final ScratchSpace scratch;
    private final long allowance;
    private long used;
    private long granted;

    Reservation(ScratchSpace scratch, long allowance) {
        this.scratch = scratch;
        this.allowance = allowance;
    }

    /** Counts more bytes as held, and tells whether they fit. If not, the operator must spill and {@link #close}. */
    public boolean grow(long bytes) {
        used += bytes;
        long missing = used - allowance - granted;
        if (missing <= 0) {
            return true;
        }
        long step = Math.max(missing, allowance);
        if (!scratch.account().take(step, granted)) {
            return false;
        }
        granted += step;
        return true;
    }

    /** Counts bytes as no longer held. What was granted for them stays, for the next growth. */
    public void shrink(long bytes) {
        used -= bytes;
    }

    /** Gives everything back. The reservation may grow again afterwards. */
    @Override
    public void close() {
        if (granted > 0) {
            scratch.account().giveBack(granted);
        }
        used = 0;
        granted = 0;
    }
}
