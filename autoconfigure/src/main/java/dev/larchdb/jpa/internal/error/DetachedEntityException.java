package dev.larchdb.jpa.internal.error;

import jakarta.persistence.EntityExistsException;

/** An entity that has been stored before was given to {@code persist}. */
public final class DetachedEntityException extends EntityExistsException {
    private static final long serialVersionUID = 1L;

    public DetachedEntityException(String message) {
        super(message);
    }
}
