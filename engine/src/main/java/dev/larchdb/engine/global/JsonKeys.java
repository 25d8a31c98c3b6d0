package dev.larchdb.engine.global;

import dev.larchdb.engine.internal.space.Digests;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.HexFormat;
import java.util.List;

/**
 * The subscripts of an object's members.
 *
 * <p>A key is its own subscript, with a tilde put before one that is empty or starts with a tilde. A key too long for
 * a subscript is named by {@code ~#} and its digest, and that node has the children {@code "key"} and {@code "value"}.
 */
final class JsonKeys {
    private static final int MAX_PLAIN_LENGTH = 128;
    private static final String LONG = "~#";

    private JsonKeys() {}

    private static boolean isLong(String key) {
        return key.length() > MAX_PLAIN_LENGTH;
    }

    /** Returns the child of the object under which all of the member lies. */
    static Global member(Global object, String key) {
        if (isLong(key)) {
            byte[] digest = Digests.of(new KeyWriter().string(key).toBytes());
            return object.at(LONG + HexFormat.of().formatHex(digest));
        }
        return object.at(key.isEmpty() || key.charAt(0) == '~' ? "~" + key : key);
    }

    static Global value(Global object, String key) {
        return isLong(key) ? member(object, key).at("value") : member(object, key);
    }

    /** Stores the key where its subscript does not spell it, and returns the node for the member's value. */
    static Global create(Global object, String key) {
        if (isLong(key)) {
            Global text = member(object, key).at("key");
            text.guardValue();
            if (text.data() == 0) {
                text.set(key);
            }
        }
        return value(object, key);
    }

    static String keyOf(Global member) {
        Object subscript = lastSubscript(member);
        if (subscript instanceof Number number) {
            return CanonicalNumbers.text(CanonicalNumbers.exact(number));
        }
        String text = subscript.toString();
        if (text.startsWith(LONG) && member.at("key").get().orElse(null) instanceof String key) {
            return key;
        }
        return text.equals("~") || text.startsWith("~~") ? text.substring(1) : text;
    }

    /** Returns the node that holds the value of a member that has this key. */
    static Global valueOf(Global member, String key) {
        return isLong(key) && !key.equals(lastSubscript(member)) && lastSubscript(member) instanceof String
                ? member.at("value")
                : member;
    }

    private static Object lastSubscript(Global node) {
        List<Object> subscripts = node.subscripts();
        return subscripts.get(subscripts.size() - 1);
    }
}
