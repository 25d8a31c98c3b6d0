package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.error.LarchException;

/** Input that cannot be imported, with the place where that shows. */
public final class BadInputException extends LarchException {
    public BadInputException(String place, String problem) {
        super(place + ": " + problem);
    }
}
