package dev.larchdb.sample.importing;

import org.jspecify.annotations.Nullable;

/** A file cannot be imported. The message gives the place and the cause. */
public class BadImportException extends RuntimeException {
    BadImportException(String place, @Nullable String cause) {
        super(place + ": " + cause);
    }
}
