package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.internal.value.Accessor;
import dev.larchdb.engine.eav.internal.Catalog;
import dev.larchdb.engine.eav.internal.Row;
import dev.larchdb.engine.eav.internal.StoredAttribute;
import dev.larchdb.engine.eav.internal.StoredEntity;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where one stored schema keeps the properties of a class.
 *
 * <p>An earlier schema may lack some, which then read as absent, or know them by the names they had before a rename.
 */
final class Binding {
    final Catalog catalog;
    final @Nullable StoredEntity stored;

    /** Whether the schema has everything that saving needs. */
    final boolean complete;

    private final @Nullable StoredAttribute[] attributes;
    private final int[] slots;

    /** Binds to a catalog, following renames back from the present one. */
    Binding(EntityModel<?> model, Catalog catalog, Catalog present) {
        this.catalog = catalog;
        this.stored = entity(model, present);
        this.attributes = new StoredAttribute[model.shape.accessors().size()];
        this.slots = new int[attributes.length];
        boolean all = stored != null;
        for (Accessor accessor : model.shape.accessors()) {
            LinkProperty link = model.link(accessor.property().getName());
            StoredAttribute attribute = link == null
                    ? attribute(model, accessor, present)
                    : attribute(link.forward().owner, link.forward().accessor, present);
            attributes[accessor.index()] = attribute;
            slots[accessor.index()] = attribute == null ? -1 : attribute.slot();
            all &= attribute != null || accessor == model.id.accessor();
        }
        this.complete = all;
    }

    StoredEntity required() {
        return Objects.requireNonNull(stored);
    }

    int slot(Accessor accessor) {
        return slots[accessor.index()];
    }

    @Nullable
    Object get(Row row, Accessor accessor) {
        int slot = slots[accessor.index()];
        return slot < 0 ? null : row.get(slot);
    }

    @Nullable
    StoredAttribute attribute(Accessor accessor) {
        return attributes[accessor.index()];
    }

    /** Returns the mask that reads one property of a row. */
    boolean[] only(Accessor accessor) {
        boolean[] wanted = new boolean[required().slots()];
        if (slot(accessor) >= 0 && !accessor.property().isInverse()) {
            wanted[slot(accessor)] = true;
        }
        return wanted;
    }

    private @Nullable StoredEntity entity(EntityModel<?> model, Catalog present) {
        StoredEntity named = catalog.find(model.name());
        StoredEntity today = present.find(model.name());
        if (today == null || today == named) {
            return named;
        }
        return catalog.entities().stream()
                .filter(each -> each.number() == today.number())
                .findFirst()
                .orElse(named);
    }

    private @Nullable StoredAttribute attribute(EntityModel<?> model, Accessor accessor, Catalog present) {
        String name = accessor.property().getStoredName();
        StoredEntity owner = entity(model, present);
        if (owner == null) {
            return null;
        }
        StoredAttribute named = owner.find(name);
        StoredEntity ownerToday = present.find(model.name());
        StoredAttribute today = ownerToday == null ? null : ownerToday.find(name);
        if (today == null || today == named || ownerToday == null || ownerToday.number() != owner.number()) {
            return named;
        }
        return owner.attributes().stream()
                .filter(each -> each.slot() == today.slot())
                .findFirst()
                .orElse(named);
    }
}
