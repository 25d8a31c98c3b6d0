package dev.larchdb.engine.internal.space;

/**
 * What a transaction would commit now. It can be read while the transaction is open, and those reads are never checked.
 *
 * @param before the commit that the transaction reads
 * @param after the same with the transaction's writes
 */
public record Pending(Keys before, Keys after, KeyChanges changes) {

    /** The keys of a transaction are this. */
    public interface Source {
        /** Returns what has been changed so far. Later writes do not show in it. */
        Pending pending();
    }

    public static Pending of(KeyEditor transaction) {
        return ((Source) transaction).pending();
    }

    public boolean isEmpty() {
        return changes.keyChanges(Ranges.FIRST_KEY, Ranges.END_OF_KEYS)
                .findAny()
                .isEmpty();
    }
}
