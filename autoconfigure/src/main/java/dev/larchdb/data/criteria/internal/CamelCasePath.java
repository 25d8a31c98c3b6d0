package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.internal.EntityModel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Finds the property path in a name such as {@code albumArtistName}. The longest property wins at each step; an
 * underscore forces a step, and two stand for one in a property's name.
 */
public final class CamelCasePath {
    private final EntityModel<?> model;
    private Class<?> lastType;
    private String lastRest;

    private CamelCasePath(EntityModel<?> model, String name) {
        this.model = model;
        this.lastType = model.type();
        this.lastRest = name;
    }

    /** Returns the path with dots, or throws an {@link IllegalArgumentException} that names the missing property. */
    public static String resolve(EntityModel<?> model, String name) {
        CamelCasePath search = new CamelCasePath(model, name);
        String path = search.from("", name);
        if (path == null) {
            throw new IllegalArgumentException(search.lastType.getSimpleName() + " has no property \""
                    + StringUtils.uncapitalize(search.lastRest) + "\".");
        }
        return path;
    }

    private @Nullable String from(String start, String rest) {
        for (int end = rest.length(); end > 0; end--) {
            boolean last = end == rest.length();
            if (!last && rest.charAt(end) != '_' && Character.isLowerCase(rest.charAt(end))) {
                continue;
            }
            String head = rest.substring(0, end).replace("__", "_");
            String tail = last ? "" : rest.substring(rest.charAt(end) == '_' ? end + 1 : end);
            for (String property : List.of(StringUtils.uncapitalize(head), StringUtils.capitalize(head))) {
                Class<?> type = typeAt(start + property);
                if (type == null) {
                    continue;
                }
                if (last) {
                    return start + property;
                }
                if (tail.length() < lastRest.length()) {
                    lastType = type;
                    lastRest = tail;
                }
                String path = from(start + property + ".", tail);
                if (path != null) {
                    return path;
                }
            }
        }
        return null;
    }

    private @Nullable Class<?> typeAt(String path) {
        try {
            return model.path(path).type();
        } catch (IllegalArgumentException noSuchProperty) {
            return null;
        }
    }
}
