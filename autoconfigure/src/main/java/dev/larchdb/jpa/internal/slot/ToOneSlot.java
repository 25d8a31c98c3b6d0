package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.jpa.internal.layout.Site;
import jakarta.persistence.CascadeType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An association to one entity, or a foreign key that no association maps.
 *
 * @param site the association, or null if there is none
 * @param source gives the target's stored id, if other attributes write the join columns
 * @param written whether the entity's own row decides the link. If not, it is an inverse or a collection writes it.
 * @param identifies whether the target supplies the entity's id, or a part of it
 */
public record ToOneSlot(
        Accessor accessor,
        Class<?> target,
        Site.@Nullable ToOne site,
        @Nullable Function<Object, @Nullable Object> source,
        boolean written,
        boolean insertable,
        boolean updatable,
        boolean nullable,
        boolean identifies,
        DeleteRule onDelete) {
    public boolean isInverse() {
        return site != null && site.relation().mappedBy() != null;
    }

    public boolean cascades(CascadeType operation) {
        return site != null && site.relation().cascades(operation);
    }

    public boolean removesOrphans() {
        return site != null && site.relation().orphanRemoval();
    }

    public boolean isEager() {
        return site != null && site.relation().eager();
    }
}
