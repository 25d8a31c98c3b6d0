package dev.larchdb.engine.global;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Follows keys and indexes from the root of a JSON document to the node of a part.
 *
 * <p>The marker of the container tells the key "1" from the index 1, and a node with no value counts as an object. An
 * edit guards the containers above it and keeps an array's indexes free of gaps, so edits of different parts commit
 * side by side and no isolation level lets them break the document.
 *
 * @param steps each a {@code String} or an {@code Integer}
 */
record JsonPath(Global root, List<Object> steps) {
    JsonPath then(Object step) {
        List<Object> longer = new ArrayList<>(steps);
        longer.add(step);
        return new JsonPath(root, longer);
    }

    Optional<Global> find() {
        Global node = root;
        for (Object step : steps) {
            if (node.get().orElse(JsonMarker.OBJECT) != containerOf(step)) {
                return Optional.empty();
            }
            node = step instanceof String key ? JsonKeys.value(node, key) : node.at(step);
        }
        return node.data() == 0 ? Optional.empty() : Optional.of(node);
    }

    /** Makes the containers above the part, and returns its node, emptied. */
    Global create() {
        Global node = root;
        for (int depth = 0; depth < steps.size(); depth++) {
            Object step = steps.get(depth);
            node.guardValue();
            if (node.get().isEmpty() && node.data() == 0) {
                node.set(containerOf(step));
            } else if (node.get().orElse(JsonMarker.OBJECT) != containerOf(step)) {
                throw refused(depth, step instanceof String ? "is not an object" : "is not an array");
            }
            if (step instanceof Integer index
                    && index > 0
                    && node.at(index).get().isEmpty()) {
                node.at(index - 1).guardValue();
                if (node.at(index - 1).data() == 0) {
                    throw refused(depth, "has only " + arrayLength(node) + " elements");
                }
            }
            node = step instanceof String key ? JsonKeys.create(node, key) : node.at(step);
        }
        node.kill();
        return node;
    }

    boolean remove() {
        if (find().isEmpty()) {
            return false;
        }
        if (steps.isEmpty()) {
            root.kill();
            return true;
        }
        Object step = steps.get(steps.size() - 1);
        Global container =
                new JsonPath(root, steps.subList(0, steps.size() - 1)).find().orElseThrow();
        // Emptying the part as a write would also guards the containers above it.
        create();
        if (step instanceof Integer index) {
            container.guardSubtree();
            for (int at = index, length = arrayLength(container); at + 1 < length; at++) {
                container.at(at).merge(container.at(at + 1));
                container.at(at + 1).kill();
            }
        } else {
            JsonKeys.member(container, (String) step).kill();
        }
        return true;
    }

    static boolean isArray(Global node) {
        return node.get().orElse(null) == JsonMarker.ARRAY;
    }

    static int arrayLength(Global array) {
        return array.previous("").orElse(null) instanceof Long last ? Math.toIntExact(last + 1) : 0;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(root.toString());
        for (Object step : steps) {
            text.append('/').append(step.toString().replace("~", "~0").replace("/", "~1"));
        }
        return text.toString();
    }

    private static JsonMarker containerOf(Object step) {
        return step instanceof String ? JsonMarker.OBJECT : JsonMarker.ARRAY;
    }

    private IllegalStateException refused(int depth, String problem) {
        return new IllegalStateException("Cannot write " + this + ", since "
                + new JsonPath(root, steps.subList(0, depth)) + " " + problem + ".");
    }
}
