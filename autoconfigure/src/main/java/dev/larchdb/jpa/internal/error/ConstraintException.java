package dev.larchdb.jpa.internal.error;

import jakarta.persistence.PersistenceException;

/** A write that the generated SQL schema would have refused: for a null, a length, a duplicate or a foreign key. */
public final class ConstraintException extends PersistenceException {
    private static final long serialVersionUID = 1L;

    public ConstraintException(String message) {
        super(message);
    }

    public ConstraintException(String message, Throwable cause) {
        super(message, cause);
    }
}
