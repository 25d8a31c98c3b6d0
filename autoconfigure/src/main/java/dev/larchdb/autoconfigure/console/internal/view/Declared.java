package dev.larchdb.autoconfigure.console.internal.view;

/** What the application's class for an entity or an embedded value says, and the stored schema does not. */
public interface Declared {
    /** For a type that the application has no class for. */
    Declared NOTHING = new Declared() {};

    default boolean isAbstract() {
        return false;
    }

    default int firstVersion() {
        return 0;
    }

    default boolean neverNull(String storedName) {
        return false;
    }

    /** Tells whether an embedded value has one field for each class that it may be of. */
    default boolean isSealed(String storedName) {
        return false;
    }

    /** Returns what the class of an embedded value declares. */
    default Declared part(String storedName) {
        return NOTHING;
    }
}
