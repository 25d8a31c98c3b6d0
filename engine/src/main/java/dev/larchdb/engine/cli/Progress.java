package dev.larchdb.engine.cli;

import java.io.PrintWriter;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One line that shows the count and the time of long work, and is wiped when that ends. */
final class Progress implements LongConsumer, AutoCloseable {
    private static final long PERIOD_MILLIS = 300;

    private final @Nullable PrintWriter terminal;
    private final String label;
    private final String unit;
    private final long start = System.nanoTime();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private volatile long count;
    private int width;
    private boolean closed;

    @SuppressWarnings("FutureReturnValueIgnored") // Closing ends it.
    Progress(@Nullable PrintWriter terminal, String label, String unit) {
        this.terminal = terminal;
        this.label = label;
        this.unit = unit;
        if (terminal != null) {
            timer.scheduleWithFixedDelay(this::paint, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public void accept(long done) {
        count = done;
    }

    private synchronized void paint() {
        if (terminal != null && !closed) {
            String text = label + ": " + (count > 0 ? Words.count(count, unit) + ", " : "")
                    + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + " s";
            width = Math.max(width, text.length());
            terminal.append('\r')
                    .append(text)
                    .append(" ".repeat(width - text.length()))
                    .flush();
        }
    }

    @Override
    public synchronized void close() {
        timer.shutdownNow();
        closed = true;
        if (terminal != null && width > 0) {
            terminal.append('\r').append(" ".repeat(width)).append('\r').flush();
        }
    }
}
