package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.model.MemberOrder;
import dev.larchdb.data.mapping.internal.model.MemberSortKeys;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The stored links of one property of one entity, whichever side of the link it is. A schema without it has none. */
public final class LinkSide {
    public final LinkProperty property;

    private final EntityReader reader;
    private final @Nullable LinkEnd end;
    private final Object id;
    private final Keys keys;
    private final Function<EntityModel<?>, Binding> bindings;

    public LinkSide(
            Keys keys,
            EntityReader reader,
            Function<EntityModel<?>, Binding> bindings,
            LinkProperty property,
            Object id) {
        this.keys = keys;
        this.bindings = bindings;
        this.reader = reader;
        this.end = bindings.apply(property.owner).end(property);
        this.property = property;
        this.id = id;
    }

    /** Tells whether a member can be there only once, even in a list. */
    public boolean distinct() {
        return property.inverse || (end != null && !end.opposite().many());
    }

    public int count() {
        return end == null ? 0 : (int) Math.min(Integer.MAX_VALUE, reader.count(end, id));
    }

    boolean linked(Object other) {
        return end != null && reader.joins(end, id, other);
    }

    /** Returns the entity that has a member through this link now, if the member can belong to only one. */
    public @Nullable Object holderOf(Object member) {
        if (end == null || end.opposite().many()) {
            return null;
        }
        try (IdCursor holders = reader.others(end.opposite(), member)) {
            Object holder = holders.next();
            return holder == null ? null : property.owner.id.current(holder);
        }
    }

    /** Returns the members in the property's order. */
    public List<Object> ids() {
        List<Object> ids = new ArrayList<>();
        if (end != null) {
            try (IdCursor cursor = reader.others(end, id)) {
                for (Object next = cursor.next(); next != null; next = cursor.next()) {
                    ids.add(property.target().id.current(next));
                }
            }
        }
        MemberOrder<LinkProperty.SortKey> order = property.order();
        if (order != null && ids.size() > 1) {
            order.sort(ids, (key, member) -> MemberSortKeys.read(key, property.target(), member, reader, bindings));
        }
        return ids;
    }

    /** Returns what is equal for two reads of one database only if no data has changed in between. */
    Object state() {
        return keys instanceof KeyEditor editor ? List.of(keys.commit(), editor.editStamp()) : keys.commit();
    }

    /** Returns a member by its position in the stored order. */
    public @Nullable Object idAt(int position) {
        if (end == null) {
            return null;
        }
        try (IdCursor cursor = reader.others(end, id)) {
            if (position > 0) {
                cursor.skip(position);
            }
            Object found = cursor.next();
            return found == null ? null : property.target().id.current(found);
        }
    }

    /** Adds a link. Only a list that may hold a member twice gets one that is there already. */
    public void link(EntityWriter writer, Object other) {
        if (distinct() && linked(other)) {
            return;
        }
        writer.add(Objects.requireNonNull(end), id, other);
    }

    public void unlink(EntityWriter writer, Object other) {
        writer.remove(Objects.requireNonNull(end), id, other);
    }

    /** States all targets of a {@code @Link}. */
    public void replace(EntityWriter writer, Collection<Object> others) {
        writer.set(Objects.requireNonNull(end), id, others);
    }
}
