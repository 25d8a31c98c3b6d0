package dev.larchdb.engine;

import java.util.Objects;

/** How a transaction runs. Instances are immutable. */
public final class TransactionOptions {
    private static final TransactionOptions DEFAULTS = new TransactionOptions(Isolation.SERIALIZABLE, false);

    private final Isolation isolation;
    private final boolean bulk;

    private TransactionOptions(Isolation isolation, boolean bulk) {
        this.isolation = Objects.requireNonNull(isolation, "isolation");
        this.bulk = bulk;
    }

    /** Returns the options of a serializable transaction of limited size. */
    public static TransactionOptions defaults() {
        return DEFAULTS;
    }

    public Isolation isolation() {
        return isolation;
    }

    public TransactionOptions isolation(Isolation level) {
        return new TransactionOptions(level, bulk);
    }

    public boolean bulk() {
        return bulk;
    }

    /**
     * Lifts the limit on the transaction's size. Once its changes pass a few megabytes they are staged in pages that
     * nobody else sees, and its commit logs a reference to them.
     */
    public TransactionOptions bulk(boolean staged) {
        return new TransactionOptions(isolation, staged);
    }
}
