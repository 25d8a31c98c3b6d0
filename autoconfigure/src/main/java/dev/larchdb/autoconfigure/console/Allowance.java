package dev.larchdb.autoconfigure.console;

import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.ReadLimitException;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * What one statement may cost. Unless a scan was asked for, it may read as many keys as the read limit says, and join as many
 * rows: rows that are joined in memory read no keys. Scan or not, it may go only so long without giving a row.
 */
final class Allowance implements Runnable {
    private final long limit;
    private final Duration timeout;
    private long rows;
    private long lastRow = System.nanoTime();

    Allowance(LarchConsoleProperties properties, boolean scan) {
        this.limit = scan ? Long.MAX_VALUE : properties.getReadLimit();
        this.timeout = properties.getQueryTimeout();
    }

    <T> T spend(Keys keys, Supplier<T> work) {
        keys.limitReads(limit);
        try {
            return work.get();
        } catch (ReadLimitException e) {
            throw new Refusal(
                    422,
                    "needs-scan",
                    "The statement did not finish within " + limit + " keys or joined rows. Ask again with scan=true.");
        } finally {
            keys.limitReads(Long.MAX_VALUE);
        }
    }

    /** Is called as the statement's watchdog. */
    @Override
    public void run() {
        rows += QueryContext.TICKS_PER_WATCH;
        if (rows > limit) {
            throw new ReadLimitException();
        } else if (Duration.ofNanos(System.nanoTime() - lastRow).compareTo(timeout) > 0) {
            throw new Refusal(
                    422,
                    "too-slow",
                    "The statement was stopped, and has changed nothing. Narrow it, or raise larch.console.query-timeout.");
        }
    }

    void rowWasSent() {
        lastRow = System.nanoTime();
    }
}
