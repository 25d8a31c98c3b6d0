package dev.larchdb.jpa.internal.slot;

import dev.larchdb.jpa.internal.layout.Site;
import org.jspecify.annotations.Nullable;

/** A basic attribute whose column is kept by another attribute, from which it is filled at each load. */
public record DerivedSlot(Site.Basic site, Source source) {
    public interface Source {
        /** Returns the column's stored value, given an entity and the values that it was made from. */
        @Nullable
        Object read(Object entity, Object storedId, @Nullable Object[] values);
    }

    public void fill(Object entity, Object storedId, @Nullable Object[] values) {
        site.path().set(entity, site.mapper().readNullable(source.read(entity, storedId, values)));
    }
}
