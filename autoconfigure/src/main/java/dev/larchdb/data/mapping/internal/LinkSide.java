package dev.larchdb.data.mapping.internal;

import dev.larchdb.engine.eav.internal.EntityReader;
import dev.larchdb.engine.eav.internal.EntityWriter;
import dev.larchdb.engine.eav.internal.IdCursor;
import dev.larchdb.engine.eav.internal.StoredAttribute;
import dev.larchdb.engine.eav.internal.StoredLink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The stored links of one property of one entity, whichever side of the link it is. A schema without it has none. */
final class LinkSide {
    final LinkProperty property;

    private final EntityReader reader;
    private final @Nullable StoredLink link;
    private final Object id;

    LinkSide(EntityReader reader, Binding binding, LinkProperty property, Object id) {
        StoredAttribute attribute = binding.attribute(property.accessor);
        this.reader = reader;
        this.link = attribute == null ? null : attribute.link();
        this.property = property;
        this.id = id;
    }

    /** Tells whether a member can be there only once, even in a list. */
    boolean distinct() {
        return property.inverse || (link != null && link.definition().exclusive());
    }

    int count() {
        if (link == null) {
            return 0;
        }
        return (int) Math.min(
                Integer.MAX_VALUE, property.inverse ? reader.countOwners(link, id) : reader.countTargets(link, id));
    }

    boolean linked(Object other) {
        return link != null && (property.inverse ? reader.linked(link, other, id) : reader.linked(link, id, other));
    }

    List<Object> ids() {
        List<Object> ids = new ArrayList<>();
        if (link != null) {
            try (IdCursor cursor = cursor(link)) {
                for (Object next = cursor.next(); next != null; next = cursor.next()) {
                    ids.add(property.target().id.current(next));
                }
            }
        }
        return ids;
    }

    @Nullable
    Object idAt(int position) {
        if (link == null) {
            return null;
        }
        try (IdCursor cursor = cursor(link)) {
            if (position > 0) {
                cursor.skip(position);
            }
            Object found = cursor.next();
            return found == null ? null : property.target().id.current(found);
        }
    }

    /** Adds a link. Only a list that may hold a member twice gets one that is there already. */
    void link(EntityWriter writer, Object other) {
        if (distinct() && linked(other)) {
            return;
        }
        StoredLink stored = Objects.requireNonNull(link);
        writer.link(stored, property.inverse ? other : id, property.inverse ? id : other);
    }

    void unlink(EntityWriter writer, Object other) {
        writer.unlink(Objects.requireNonNull(link), property.inverse ? other : id, property.inverse ? id : other);
    }

    /** States all targets of a {@code @Link}. */
    void replace(EntityWriter writer, Collection<Object> others) {
        writer.setTargets(Objects.requireNonNull(link), id, others);
    }

    private IdCursor cursor(StoredLink stored) {
        return property.inverse ? reader.owners(stored, id) : reader.targets(stored, id);
    }
}
