package dev.larchdb.engine;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a database lives and how it runs. Instances are immutable: a method that takes a value returns a changed copy.
 *
 * <pre>{@code
 * LarchOptions.at(path).durability(Durability.ASYNC).cacheSize(64 << 20)
 * }</pre>
 */
public final class LarchOptions {
    private static final long MIN_SIZE = 1 << 10;

    private final Values values;

    private LarchOptions(Values values) {
        this.values = values;
    }

    /** Returns the defaults for a database in a directory, which is created if it is missing. */
    public static LarchOptions at(Path directory) {
        return new LarchOptions(new Values()).with(next -> next.path = Objects.requireNonNull(directory, "directory"));
    }

    /** Returns the defaults for a database that lives on the heap until it is closed. */
    public static LarchOptions inMemory() {
        return new LarchOptions(new Values()).with(next -> next.historyMaxSize = heap() / 16);
    }

    /** Returns the directory, if the database is in one. */
    public Optional<Path> path() {
        return Optional.ofNullable(values.path);
    }

    public Durability durability() {
        return values.durability;
    }

    /** Sets when commits reach the disk; by default {@link Durability#SYNC}. */
    public LarchOptions durability(Durability durability) {
        return with(next -> next.durability = Objects.requireNonNull(durability, "durability"));
    }

    public Duration flushInterval() {
        return values.flushInterval;
    }

    /** Sets how often {@link Durability#ASYNC} commits are forced to the disk; by default every 200 ms. */
    public LarchOptions flushInterval(Duration interval) {
        return with(next -> next.flushInterval = atLeast(Duration.ofMillis(1), interval, "flush interval"));
    }

    public long cacheSize() {
        return values.cacheSize;
    }

    /** Sets the bytes of heap for pages; by default a quarter of the heap. */
    public LarchOptions cacheSize(long bytes) {
        return with(next -> next.cacheSize = atLeast(MIN_SIZE, bytes, "cache size"));
    }

    public long maxTransactionSize() {
        return values.maxTransactionSize;
    }

    /** Sets the bytes that one transaction's changes may take; by default a sixteenth of the heap, up to 512 MB. */
    public LarchOptions maxTransactionSize(long bytes) {
        if (bytes > 1 << 30) {
            throw new IllegalArgumentException("The maximum transaction size can be at most 1 GB, but is " + bytes
                    + " bytes. Use a bulk transaction for more.");
        }
        return with(next -> next.maxTransactionSize = atLeast(MIN_SIZE, bytes, "maximum transaction size"));
    }

    public long checkpointSize() {
        return values.checkpointSize;
    }

    /** Sets the bytes of log after which a checkpoint begins, which bounds the work after a crash; by default 64 MB. */
    public LarchOptions checkpointSize(long bytes) {
        return with(next -> next.checkpointSize = atLeast(1, bytes, "checkpoint size"));
    }

    public Duration historyRetention() {
        return values.historyRetention;
    }

    /** Sets how far back the past can be read; by default 7 days. Zero turns history off. */
    public LarchOptions historyRetention(Duration retention) {
        return with(next -> next.historyRetention = atLeast(Duration.ZERO, retention, "history retention"));
    }

    public long historyMaxSize() {
        return values.historyMaxSize;
    }

    /** Sets the bytes that history may take; by default 1 GB, or in memory a sixteenth of the heap. */
    public LarchOptions historyMaxSize(long bytes) {
        return with(next -> next.historyMaxSize = atLeast(0, bytes, "maximum history size"));
    }

    public Duration longSnapshotWarning() {
        return values.longSnapshotWarning;
    }

    /** Sets the age at which an open snapshot or transaction is logged; by default 5 minutes. */
    public LarchOptions longSnapshotWarning(Duration age) {
        return with(next -> next.longSnapshotWarning = atLeast(Duration.ZERO, age, "age of a long snapshot"));
    }

    public boolean readOnly() {
        return values.readOnly;
    }

    /** Opens an existing database without changing a byte of it. */
    public LarchOptions readOnly(boolean readOnly) {
        return with(next -> next.readOnly = readOnly);
    }

    private LarchOptions with(Consumer<Values> change) {
        Values next = values.copy();
        change.accept(next);
        return new LarchOptions(next);
    }

    private static long heap() {
        return Runtime.getRuntime().maxMemory();
    }

    private static long atLeast(long least, long bytes, String name) {
        if (bytes < least) {
            throw new IllegalArgumentException(
                    "The " + name + " must be at least " + least + " bytes, but is " + bytes + ".");
        }
        return bytes;
    }

    private static Duration atLeast(Duration least, Duration value, String name) {
        if (Objects.requireNonNull(value, name).compareTo(least) < 0) {
            throw new IllegalArgumentException(
                    "The " + name + " must be at least " + least.toMillis() + " ms, but is " + value + ".");
        }
        return value;
    }

    private static final class Values implements Cloneable {
        @Nullable
        Path path;

        Durability durability = Durability.SYNC;
        Duration flushInterval = Duration.ofMillis(200);
        long cacheSize = heap() / 4;
        long maxTransactionSize = Math.min(heap() / 16, 512 << 20);
        long checkpointSize = 64 << 20;
        Duration historyRetention = Duration.ofDays(7);
        long historyMaxSize = 1 << 30;
        Duration longSnapshotWarning = Duration.ofMinutes(5);
        boolean readOnly;

        Values copy() {
            try {
                return (Values) super.clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
