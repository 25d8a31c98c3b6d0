package dev.larchdb.autoconfigure.console.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.json.internal.Json;
import java.util.Base64;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/**
 * Names and ids as parts of a path. Servers and firewalls refuse an escaped slash and much else, so any text that is
 * not plain becomes a tilde and the Base64url of its JSON string.
 */
public final class PathKey {

    private static final Pattern PLAIN = Pattern.compile("[\\w-][\\w.-]*");

    private PathKey() {}

    public static String encode(String text) {
        return PLAIN.matcher(text).matches()
                ? text
                : "~"
                        + Base64.getUrlEncoder()
                                .withoutPadding()
                                .encodeToString(
                                        Json.line(StringNode.valueOf(text)).getBytes(UTF_8));
    }

    public static String decode(String segment) {
        if (!segment.startsWith("~")) {
            return segment;
        }
        JsonNode text = Json.parse(new String(Base64.getUrlDecoder().decode(segment.substring(1)), UTF_8));
        if (!text.isString()) {
            throw Refusal.invalid("After a tilde, a path needs the Base64url of a JSON string.");
        }
        return text.stringValue();
    }
}
