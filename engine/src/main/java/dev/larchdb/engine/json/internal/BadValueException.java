package dev.larchdb.engine.json.internal;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Input that does not fit its type. The message is a sentence. */
public final class BadValueException extends IllegalArgumentException {
    private static final int MAX_QUOTED = 60;

    private final @Nullable String field;

    public BadValueException(String message) {
        this(null, message);
    }

    public BadValueException(@Nullable String field, String message) {
        super(message);
        this.field = field;
    }

    /** Reports a value that is not what was expected. */
    public static BadValueException expected(String expected, Object got) {
        return new BadValueException("Expected " + expected + ", but got " + quote(got) + ".");
    }

    /** Returns the start of a text or of a piece of JSON, on one line. */
    public static String quote(Object value) {
        String text = Json.line(value instanceof JsonNode node ? node : Json.NODES.stringNode(value.toString()));
        return text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    }

    /** Returns the field of the outermost object that holds the bad value, if that is known. */
    public @Nullable String field() {
        return field;
    }

    /** Returns this failure as one of a field, which the message calls by a name. */
    public BadValueException in(String outerField, String name) {
        return new BadValueException(outerField, name + ": " + getMessage());
    }
}
