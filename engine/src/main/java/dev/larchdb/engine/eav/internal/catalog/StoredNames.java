package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads paths in the names of the stored schema, divided as {@link DottedPath} says. */
public record StoredNames(StoredType type) implements PathResolver {
    /** The path of the id, whatever it is called. */
    public static final String ID = "$id";

    @Override
    public Start resolve(String path) {
        String first = DottedPath.first(
                path,
                name -> type.find(name) != null,
                name -> name.equals(type.idName()) || name.equals(ID) || LinkEnd.find(type, name) != null);
        String rest = DottedPath.after(first, path);
        LinkEnd end = LinkEnd.find(type, first);
        if (end != null) {
            return new Crossing(first, end, end.many(), new StoredNames(end.far()), rest);
        }
        if (first.equals(ID) || first.equals(type.idName())) {
            return new Within(descend(type.idPath(), rest));
        }
        StoredAttribute attribute = type.find(first);
        if (attribute == null) {
            throw new SchemaException(type + " has no attribute '" + first + "'. It has " + names() + ".");
        }
        return new Within(descend(type.path(attribute), rest));
    }

    private static ValuePath descend(ValuePath start, @Nullable String path) {
        ValuePath reached = start;
        for (String rest = path; rest != null; ) {
            String part = DottedPath.shortest(rest, reached::hasField);
            reached = reached.part(part);
            rest = DottedPath.after(part, rest);
        }
        return reached;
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
