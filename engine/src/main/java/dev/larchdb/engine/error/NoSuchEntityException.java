package dev.larchdb.engine.error;

/** The entity that was to be changed does not exist. */
public final class NoSuchEntityException extends LarchException {
    public NoSuchEntityException(String message) {
        super(message);
    }
}
