package dev.larchdb.engine.error;

/** A transaction's changes would take more memory than its limit allows. */
public final class TransactionTooLargeException extends LarchException {
    public TransactionTooLargeException(String message) {
        super(message);
    }
}
