package dev.larchdb.engine.cli;

/** Arguments that parse, and yet do not go together. */
final class UsageException extends RuntimeException {
    UsageException(String message) {
        super(message);
    }
}
