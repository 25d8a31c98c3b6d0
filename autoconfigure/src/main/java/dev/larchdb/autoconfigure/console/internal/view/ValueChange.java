package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Brief;
import dev.larchdb.engine.json.internal.Json;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Shows a value before and after. Where they are too long to be shown whole, an excerpt has the part in which they differ. */
final class ValueChange {

    private static final int CONTEXT = 40;

    private ValueChange() {}

    /** Takes an object that has the two values as {@code before} and {@code after}, and cuts them unless they are wanted whole. */
    static ObjectNode finish(ObjectNode change, boolean whole) {
        String before = Brief.text(change.path("before"));
        String after = Brief.text(change.path("after"));
        if (!before.isEmpty() && !after.isEmpty() && (Brief.isLong(before) || Brief.isLong(after))) {
            change.set("excerpt", excerpt(before, after, whole));
        }
        if (!whole) {
            Brief.cut(change, List.of("before", "after"), change);
        }
        return change;
    }

    /** What was {@code removed} and {@code added} lies between a {@code lead} and a {@code trail} that both texts have. */
    private static ObjectNode excerpt(String before, String after, boolean whole) {
        int shorter = Math.min(before.length(), after.length());
        int start = 0;
        while (start < shorter && before.charAt(start) == after.charAt(start)) {
            start++;
        }
        start = splitsPair(before, start) || splitsPair(after, start) ? start - 1 : start;
        int common = 0;
        while (start + common < shorter
                && before.charAt(before.length() - common - 1) == after.charAt(after.length() - common - 1)) {
            common++;
        }
        if (splitsPair(before, before.length() - common) || splitsPair(after, after.length() - common)) {
            common = Math.max(0, common - 1);
        }
        int end = before.length() - common;
        int from = whole ? 0 : boundary(before, start - CONTEXT);
        int to = whole ? before.length() : Math.max(end, boundary(before, end + CONTEXT));
        ObjectNode excerpt = Json.object()
                .put("lead", before.substring(from, start))
                .put("removed", before.substring(start, end))
                .put("added", after.substring(start, after.length() - common))
                .put("trail", before.substring(end, to));
        if (!whole) {
            Brief.cut(excerpt, List.of("removed", "added"), excerpt);
        }
        if (from > 0) {
            excerpt.withArrayProperty("cut").add("lead");
        }
        if (to < before.length()) {
            excerpt.withArrayProperty("cut").add("trail");
        }
        return excerpt;
    }

    private static int boundary(String text, int near) {
        int index = Math.max(0, Math.min(text.length(), near));
        return splitsPair(text, index) ? index - 1 : index;
    }

    private static boolean splitsPair(String text, int index) {
        return index > 0
                && index < text.length()
                && Character.isSurrogatePair(text.charAt(index - 1), text.charAt(index));
    }
}
