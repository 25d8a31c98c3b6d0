package dev.larchdb.engine.error;

/** An entity was changed or deleted after the version that the caller holds was read. */
public final class StaleVersionException extends LarchException {
    public StaleVersionException(String message) {
        super(message);
    }
}
