package dev.larchdb.engine.error;

/** An id or a unique value is taken. */
public final class DuplicateValueException extends LarchException {
    private final String entity;
    private final String attribute;

    public DuplicateValueException(String entity, String attribute, String message) {
        super(message);
        this.entity = entity;
        this.attribute = attribute;
    }

    public String entity() {
        return entity;
    }

    /** Returns the attribute's name, or the paths of a composite index joined by commas. */
    public String attribute() {
        return attribute;
    }
}
