package dev.larchdb.engine.error;

/** The commit or instant that was asked for lies outside the retained history. */
public final class HistoryUnavailableException extends LarchException {
    public HistoryUnavailableException(String message) {
        super(message);
    }
}
