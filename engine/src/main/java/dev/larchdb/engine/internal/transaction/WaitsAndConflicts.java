package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.internal.lock.LockName;
import dev.larchdb.engine.internal.lock.LockTable;
import dev.larchdb.engine.internal.space.KeyNames;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.state.ReadSet;
import dev.larchdb.engine.internal.state.SchemaSlot;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Puts a conflict, or a wait that came to nothing, into words that name the data and the remedy. */
final class WaitsAndConflicts {
    private WaitsAndConflicts() {}

    /** {@code keys} have the schema that the transaction knows. */
    static ConflictException conflict(Keys keys, byte[] key, ReadSet reads, long base) {
        if (SchemaSlot.holds(key)) {
            return new ConflictException("The schema changed while this transaction ran. Run the transaction again.");
        }
        String cause = Named.BY.explainConflict(keys, key, reads::holding);
        return new ConflictException(
                cause == null
                        ? "Data that this transaction read or wrote has been changed by another since commit " + base
                                + ", where it began. Nothing was stored; run the transaction again, or have it take a turn."
                        : cause + " Nothing was stored, and the transaction may be run again.");
    }

    /** Returns the rule that a transaction would break now that another has added or deleted a key, if there is one. */
    static @Nullable LarchException brokenRule(Keys keys, byte[] key, boolean deleted, ReadSet reads) {
        // A range that was joined with its neighbours holds keys that the transaction does not care about.
        List<KeyNames.Read> guards = reads.holding(key);
        boolean exact = guards.isEmpty()
                || guards.stream().anyMatch(read -> Arrays.compareUnsigned(read.to(), Ranges.end(read.from())) <= 0);
        return exact ? Named.BY.brokenRule(keys, key, deleted) : null;
    }

    static LockNotAvailableException notInTime(Keys keys, LockName name, long timeoutNanos) {
        return new LockNotAvailableException("This transaction could not have " + describe(keys, name) + " within "
                + TimeUnit.NANOSECONDS.toMillis(timeoutNanos) + " ms. It is still open, and may ask again.");
    }

    /** {@code keys} may be null for the lock of the whole database. */
    static LarchException refusal(@Nullable Keys keys, LockName name, LockTable.Outcome why, long timeoutNanos) {
        String what = describe(keys, name);
        String ended = " It has been rolled back, and may be run again.";
        return switch (why) {
            case DEADLOCK ->
                new DeadlockException("This transaction would wait for ever for " + what
                        + ": that needs another to end,"
                        + " which waits for this one or which this thread has suspended, as REQUIRES_NEW does." + ended
                        + " Lock entities in one order everywhere, and do not write in a second transaction what"
                        + " the first has locked. A turn locks everything.");
            case TIMEOUT ->
                new LockNotAvailableException(
                        "This transaction has waited " + TimeUnit.NANOSECONDS.toMillis(timeoutNanos)
                                + " ms for " + what + "." + ended
                                + " Keep transactions that hold a lock or a turn short, or raise"
                                + " larch.transactions.lock-timeout (LarchOptions.lockTimeout).");
            case INTERRUPTED, GRANTED ->
                new LockNotAvailableException(
                        "This transaction was interrupted while it waited for " + what + "." + ended);
        };
    }

    private static String describe(@Nullable Keys keys, LockName name) {
        return keys == null || name.equals(LockName.DATABASE)
                ? "its turn among the writers"
                : "the lock on " + Named.BY.entity(keys, name.prefix());
    }

    /** Loaded at the first failure. */
    private static final class Named {
        static final KeyNames BY = ServiceLoader.load(KeyNames.class, KeyNames.class.getClassLoader())
                .findFirst()
                .orElse(KeyNames.NONE);
    }
}
