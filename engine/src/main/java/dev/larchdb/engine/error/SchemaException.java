package dev.larchdb.engine.error;

/** A definition cannot work or does not fit the stored schema, or a name is not in that schema. */
public final class SchemaException extends LarchException {
    public SchemaException(String message) {
        super(message);
    }
}
