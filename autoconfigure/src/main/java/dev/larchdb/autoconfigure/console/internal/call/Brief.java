package dev.larchdb.autoconfigure.console.internal.call;

import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Shortens long values for lists, where only their start is shown. */
public final class Brief {

    private static final int LENGTH = 200;

    private Brief() {}

    /** Replaces the long ones among some fields of an object by the start of their text, and names them in the holder's {@code cut}. */
    public static void cut(ObjectNode object, List<String> fields, ObjectNode holder) {
        for (String field : fields) {
            String text = text(object.path(field));
            if (isLong(text)) {
                object.put(field, start(text));
                holder.withArrayProperty("cut").add(field);
            }
        }
    }

    /** Returns the text of a value that may be long, and an empty one for any other. */
    public static String text(JsonNode value) {
        return value.isString() ? value.stringValue() : value.isContainer() ? Json.line(value) : "";
    }

    public static boolean isLong(String text) {
        return text.length() > LENGTH;
    }

    static String start(String text) {
        return text.length() <= LENGTH
                ? text
                : text.substring(0, Character.isHighSurrogate(text.charAt(LENGTH - 1)) ? LENGTH - 1 : LENGTH);
    }
}
