package dev.larchdb.engine.internal.state;

/**
 * The sizes, in bytes, that follow from a database's options.
 *
 * @param cache the heap for pages
 * @param maxTransaction the changes that one transaction may list
 * @param logTail the log that starts a checkpoint
 * @param unwritten the changed pages that start a checkpoint; at twice as much, writers wait for it
 * @param privatePages the changed pages that one transaction or replay keeps on the heap before it writes them
 * @param loggedBulk the changes past which bulk work is committed by reference
 * @param ranges the number of ranges that a transaction remembers before it joins neighbours
 * @param garbage the dead pages that are never worth a compaction
 * @param transactions what all transactions together keep on the heap before the smaller ones wait
 */
public record Budgets(
        long cache,
        long maxTransaction,
        long logTail,
        long unwritten,
        long privatePages,
        long loggedBulk,
        int ranges,
        long garbage,
        long transactions) {
    public static Budgets of(long cache, long maxTransaction, long logTail, boolean readOnly) {
        return new Budgets(
                cache,
                maxTransaction,
                logTail,
                Math.max(16 << 10, Math.min(cache * 3 / 8, 512 << 20)),
                readOnly ? Long.MAX_VALUE : Math.max(16 << 10, Math.min(cache / 4, 256 << 20)),
                Math.min(maxTransaction / 2, 4 << 20),
                (int) Math.max(1024, maxTransaction / 256),
                Math.min(logTail, 4 << 20),
                Math.max(cache, 4 * maxTransaction));
    }

    /** Tells whether private pages can be written, which they cannot in a database that was opened read-only. */
    public boolean mayWritePages() {
        return privatePages != Long.MAX_VALUE;
    }
}
