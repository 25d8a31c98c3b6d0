package dev.larchdb.engine;

/**
 * The sizes, in bytes, that follow from a database's options.
 *
 * @param unwritten the changed pages that start a checkpoint; at twice as much, writers wait for it
 * @param privatePages the changed pages that one transaction or replay keeps on the heap before it writes them
 * @param loggedBulk the changes past which bulk work is committed by reference
 * @param ranges the number of ranges that a transaction remembers before it joins neighbours
 * @param garbage the dead pages that are never worth a compaction
 * @param transactions what all transactions together keep on the heap before the smaller ones wait
 */
record Budgets(long unwritten, long privatePages, long loggedBulk, int ranges, long garbage, long transactions) {
    static Budgets of(LarchOptions options) {
        long unwritten = Math.max(16 << 10, Math.min(options.cacheSize() * 3 / 8, 512 << 20));
        return new Budgets(
                unwritten,
                options.readOnly() ? Long.MAX_VALUE : Math.max(16 << 10, Math.min(options.cacheSize() / 4, 256 << 20)),
                Math.min(options.maxTransactionSize() / 2, 4 << 20),
                (int) Math.max(1024, options.maxTransactionSize() / 256),
                Math.min(options.checkpointSize(), 4 << 20),
                Math.max(options.cacheSize(), 4 * options.maxTransactionSize()));
    }
}
