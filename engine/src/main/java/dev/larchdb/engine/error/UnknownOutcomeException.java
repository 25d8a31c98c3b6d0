package dev.larchdb.engine.error;

/**
 * A commit lost its connection, and the server could not be asked what became of it. It is stored whole or not at all.
 * Running the work again without looking first may do it twice.
 */
public final class UnknownOutcomeException extends StorageException {
    public UnknownOutcomeException(long commit, Throwable cause) {
        super(
                "It is not known whether this transaction was stored: the connection was lost while it was sent as commit "
                        + commit + " or one soon after. Check the data before repeating it. " + cause.getMessage(),
                cause);
    }
}
