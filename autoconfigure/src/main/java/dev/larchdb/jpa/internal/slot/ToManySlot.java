package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.layout.Site;
import jakarta.persistence.CascadeType;
import java.util.Comparator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An association to many entities.
 *
 * @param written whether a change to the collection changes the links. That of an inverse does not.
 * @param order how the members are sorted as they are loaded, if they are
 * @param positions the link that keeps the order of a list whose members hold the foreign key
 * @param keyOf gives a member's key, in a map that is keyed by an attribute of its members
 * @param keys for any other map, the value that leads from each key to its member's id
 * @param distinct whether a member may be there only once, although the stored link could repeat it
 */
public record ToManySlot(
        Accessor accessor,
        Site.ToMany site,
        boolean written,
        @Nullable Comparator<Object> order,
        @Nullable Accessor positions,
        @Nullable Function<Object, @Nullable Object> keyOf,
        @Nullable ValueSlot keys,
        boolean distinct) {
    public CollectionForm form() {
        return site.form();
    }

    public Class<?> target() {
        return site.relation().target();
    }

    public boolean cascades(CascadeType operation) {
        return site.relation().cascades(operation);
    }

    public boolean removesOrphans() {
        return site.relation().orphanRemoval();
    }

    /** Tells whether a change to the collection leads to any write. */
    public boolean isTracked() {
        return written || positions != null || keys != null;
    }

    /** Tells whether a member can be added without loading the others. */
    public boolean queuesAdditions() {
        return !isTracked() && !form().isSet() && !form().isMap();
    }
}
