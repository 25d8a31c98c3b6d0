package dev.larchdb.engine.internal.transaction;

/**
 * How one transaction runs.
 *
 * @param queued whether it waits for a turn before it begins
 * @param lockTimeoutNanos how long each of its waits for a lock may take
 */
public record Mode(boolean serializable, boolean bulk, boolean readOnly, boolean queued, long lockTimeoutNanos) {}
