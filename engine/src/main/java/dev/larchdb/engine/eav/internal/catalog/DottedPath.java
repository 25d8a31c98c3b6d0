package dev.larchdb.engine.eav.internal.catalog;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Divides a path whose names may contain dots. A path that is an attribute's name as a whole means that attribute.
 * Otherwise each step is the shortest name that exists. Stored indexes depend on this order.
 */
public final class DottedPath {
    private DottedPath() {}

    /** Returns the first step from an entity, which has attributes and perhaps other names. */
    public static String first(String path, Predicate<String> isAttribute, Predicate<String> isOther) {
        return isAttribute.test(path) ? path : shortest(path, isAttribute.or(isOther));
    }

    /** Returns the shortest start of a path that exists as a name, or else what stands before its first dot. */
    public static String shortest(String path, Predicate<String> exists) {
        int first = path.indexOf('.');
        for (int dot = first; dot >= 0; dot = path.indexOf('.', dot + 1)) {
            if (exists.test(path.substring(0, dot))) {
                return path.substring(0, dot);
            }
        }
        return first < 0 || exists.test(path) ? path : path.substring(0, first);
    }

    /** Returns what follows the first step of a path, or null if nothing does. */
    public static @Nullable String after(String name, String path) {
        return name.length() == path.length() ? null : path.substring(name.length() + 1);
    }
}
