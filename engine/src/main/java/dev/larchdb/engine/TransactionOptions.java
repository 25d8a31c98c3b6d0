package dev.larchdb.engine;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a transaction runs. Instances are immutable. */
public final class TransactionOptions {
    private static final TransactionOptions DEFAULTS =
            new TransactionOptions(Isolation.SERIALIZABLE, false, false, null);

    private final Isolation isolation;
    private final boolean bulk;
    private final boolean queued;
    private final @Nullable Duration lockTimeout;

    private TransactionOptions(Isolation isolation, boolean bulk, boolean queued, @Nullable Duration lockTimeout) {
        this.isolation = Objects.requireNonNull(isolation, "isolation");
        this.bulk = bulk;
        this.queued = queued;
        this.lockTimeout = lockTimeout;
    }

    /** Returns the options of a serializable transaction of limited size. */
    public static TransactionOptions defaults() {
        return DEFAULTS;
    }

    public Isolation isolation() {
        return isolation;
    }

    public TransactionOptions isolation(Isolation level) {
        return new TransactionOptions(level, bulk, queued, lockTimeout);
    }

    public boolean bulk() {
        return bulk;
    }

    /**
     * Lifts the limit on the transaction's size. Once its changes pass a few megabytes they are staged in pages that
     * nobody else sees, and its commit logs a reference to them.
     */
    public TransactionOptions bulk(boolean staged) {
        return new TransactionOptions(isolation, staged, queued, lockTimeout);
    }

    public boolean queued() {
        return queued;
    }

    /**
     * Has the transaction take a turn, as all do with {@link Writers#QUEUED}. It waits until no other holds a lock or a
     * turn, and from then on the commits of this process wait for it. So it cannot conflict with them, however long it runs.
     */
    public TransactionOptions queued(boolean turn) {
        return new TransactionOptions(isolation, bulk, turn, lockTimeout);
    }

    public Optional<Duration> lockTimeout() {
        return Optional.ofNullable(lockTimeout);
    }

    /** Sets how long this transaction waits for each lock, in place of {@link LarchOptions#lockTimeout()}. */
    public TransactionOptions lockTimeout(Duration timeout) {
        return new TransactionOptions(
                isolation, bulk, queued, LarchOptions.atLeast(Duration.ZERO, timeout, "lock timeout"));
    }
}
