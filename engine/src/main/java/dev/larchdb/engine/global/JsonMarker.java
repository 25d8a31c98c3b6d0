package dev.larchdb.engine.global;

/**
 * The value of a node that stands for JSON's null, or that heads an object or an array in a JSON document.
 *
 * <p>Constants may be added.
 */
public enum JsonMarker {
    NULL("null"),
    OBJECT("{}"),
    ARRAY("[]");

    private final String json;

    JsonMarker(String json) {
        this.json = json;
    }

    /** Returns the JSON text of a node that holds this marker and has no children. */
    String json() {
        return json;
    }
}
