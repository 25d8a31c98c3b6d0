package dev.larchdb.engine.error;

/** A link would lead to an entity that does not exist, or a required link would lead nowhere. */
public final class BrokenLinkException extends LarchException {
    private final String entity;
    private final String attribute;

    public BrokenLinkException(String entity, String attribute, String message) {
        super(message);
        this.entity = entity;
        this.attribute = attribute;
    }

    /** Returns the name of the entity type that declares the link. */
    public String entity() {
        return entity;
    }

    public String attribute() {
        return attribute;
    }
}
