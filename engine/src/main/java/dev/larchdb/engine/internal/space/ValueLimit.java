package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.error.TransactionTooLargeException;
import dev.larchdb.engine.item.internal.KeyWriter;

/** Refuses a value that its transaction could never take while it is encoded, before it has filled the heap. */
public final class ValueLimit {
    /** How a transaction's limit is lifted, in a sentence's last words. */
    public static final String ADVICE = "raise larch.transactions.max-size (LarchOptions.maxTransactionSize), or use a"
            + " bulk transaction: begin it with @Transactional(label = \"larch:bulk\"), or without Spring with"
            + " TransactionOptions.bulk.";

    private ValueLimit() {}

    /**
     * Returns the limit for the writer of a value.
     *
     * @param stored the bytes of the value that it replaces, since only the chunks that differ are written
     */
    public static int of(KeyEditor editor, long stored) {
        // A transaction's last write may take it past its limit.
        long growth = Math.min(editor.sizeLimit(), KeyWriter.MAX_LENGTH) + Keys.MAX_BYTES;
        return (int) Math.min(KeyWriter.MAX_LENGTH, stored + growth);
    }

    /** Returns the error for a value whose writer has passed its limit. */
    public static TransactionTooLargeException refusal(String value, int limit) {
        return new TransactionTooLargeException(
                limit < KeyWriter.MAX_LENGTH
                        ? value + " takes more than " + limit
                                + " bytes, which is past the limit of a transaction. Store it as a large object, "
                                + ADVICE
                        : value + " takes more than " + limit
                                + " bytes, which is a quarter of the heap. Store it as a large object, which is streamed, or raise -Xmx.");
    }
}
