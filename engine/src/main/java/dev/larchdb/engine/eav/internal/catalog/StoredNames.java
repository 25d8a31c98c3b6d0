package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads paths in the names of the stored schema, for queries and indexes alike.
 *
 * <p>A name may contain dots. A path that is an attribute's name as a whole means that attribute. Otherwise each step
 * is the shortest name that exists. Stored indexes depend on this order.
 */
public record StoredNames(StoredType type) implements PathResolver {
    /** The path of the id, whatever it is called. */
    public static final String ID = "$id";

    @Override
    public Start resolve(String path) {
        String first = first(path, name -> isOwn(name) || name.equals(ID) || LinkEnd.find(type, name) != null);
        String rest = after(first, path);
        LinkEnd end = LinkEnd.find(type, first);
        if (end != null) {
            return new Crossing(first, end, end.many(), new StoredNames(end.far()), rest);
        }
        if (first.equals(ID) || first.equals(type.idName())) {
            return descend(ValuePath.id(type), rest);
        }
        StoredAttribute attribute = type.find(first);
        if (attribute == null) {
            throw new SchemaException(type + " has no attribute '" + first + "'. It has " + names() + ".");
        }
        return descend(ValuePath.of(type, attribute), rest);
    }

    /** Resolves the path of an index's column, which stays within the entity's row. */
    public ValuePath column(String path) {
        String first = first(path, this::isOwn);
        String rest = after(first, path);
        StoredAttribute attribute = first.equals(type.idName()) ? null : type.attribute(first);
        if (attribute != null && (!attribute.inRow() || (attribute.link() != null && rest != null))) {
            throw new SchemaException(type + "." + path
                    + " is not among the entity's own values. Name a value, a field of one, or a to-one link.");
        }
        ValuePath reached = attribute == null ? ValuePath.id(type) : ValuePath.of(type, attribute);
        while (rest != null) {
            String field = shortest(rest, reached::hasField);
            if (!reached.hasField(field)) {
                throw new SchemaException(type + "." + path + " leads nowhere: there is no field " + field + " in "
                        + reached.name() + ".");
            }
            reached = reached.part(field);
            rest = after(field, rest);
        }
        return reached;
    }

    private static ValuePath descend(ValuePath start, @Nullable String path) {
        ValuePath reached = start;
        for (String rest = path; rest != null; ) {
            String part = shortest(rest, reached::hasField);
            reached = reached.part(part);
            rest = after(part, rest);
        }
        return reached;
    }

    private boolean isOwn(String name) {
        return name.equals(type.idName()) || type.find(name) != null;
    }

    private String first(String path, Predicate<String> exists) {
        return type.find(path) != null ? path : shortest(path, exists);
    }

    /** Returns the shortest start of a path that exists as a name, or else what stands before its first dot. */
    private static String shortest(String path, Predicate<String> exists) {
        int first = path.indexOf('.');
        for (int dot = first; dot >= 0; dot = path.indexOf('.', dot + 1)) {
            if (exists.test(path.substring(0, dot))) {
                return path.substring(0, dot);
            }
        }
        return first < 0 || exists.test(path) ? path : path.substring(0, first);
    }

    private static @Nullable String after(String name, String path) {
        return name.length() == path.length() ? null : path.substring(name.length() + 1);
    }

    private String names() {
        List<String> names = new ArrayList<>(List.of(type.idName()));
        type.attributes().forEach(attribute -> names.add(attribute.name()));
        for (StoredLink link : type.incoming()) {
            if (link.definition().inverse() != null) {
                names.add(link.definition().inverse());
            }
        }
        return String.join(", ", names);
    }
}
