package dev.larchdb.engine.error;

import org.jspecify.annotations.Nullable;

/** The root of the failures that Larch reports. */
public class LarchException extends RuntimeException {
    public LarchException(String message) {
        super(message);
    }

    public LarchException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
