package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.StoredPath;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Finds the property path in a name such as {@code albumArtistName}. The longest property wins at each step; an
 * underscore forces a step, and two stand for one in a property's name.
 */
public final class CamelCasePath {
    private final EntityModel<?> model;
    private String lastStart = "";
    private String lastRest;

    private CamelCasePath(EntityModel<?> model, String name) {
        this.model = model;
        this.lastRest = name;
    }

    /** Returns the path with dots, or throws an {@link IllegalArgumentException} that names the missing property. */
    public static String resolve(EntityModel<?> model, String name) {
        CamelCasePath search = new CamelCasePath(model, name);
        String path = search.from("", name);
        if (path == null) {
            path = search.lastStart + StringUtils.uncapitalize(search.lastRest);
            // This fails, and says why the attempt that got furthest leads nowhere.
            StoredPath.of(model, path);
        }
        return path;
    }

    /** Also finds a boolean whose name has an "is" that the given one lacks, as {@code album.isLive} for {@code albumLive}. */
    static String resolveFlag(EntityModel<?> model, String name) {
        CamelCasePath search = new CamelCasePath(model, name);
        String path = search.from("", name);
        for (int word = 0; path == null && word < name.length(); word++) {
            if (word == 0 || Character.isUpperCase(name.charAt(word))) {
                path = search.from("", name.substring(0, word) + "Is" + StringUtils.capitalize(name.substring(word)));
            }
        }
        return path == null ? resolve(model, name) : path;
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
                if (!exists(start + property)) {
                    continue;
                }
                if (last) {
                    return start + property;
                }
                if (tail.length() < lastRest.length()) {
                    lastStart = start + property + ".";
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

    private boolean exists(String path) {
        try {
            StoredPath.of(model, path);
            return true;
        } catch (IllegalArgumentException noSuchProperty) {
            return false;
        }
    }
}
