package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where one stored schema keeps the properties of a class.
 *
 * <p>An earlier schema may lack some, which then read as absent, or know them by the names they had before a rename.
 */
public final class Binding {
    public final EntityModel<?> model;
    final Catalog catalog;
    public final @Nullable StoredType stored;

    /** Whether the schema has everything that saving needs. */
    public final boolean complete;

    private final @Nullable StoredAttribute[] attributes;
    private final int[] slots;

    /** The slot of each value, the version too, and -1 for the other properties. */
    private final int[] valueSlots;

    /** The values whose stored form is not yet what the property holds. */
    private final ValueProperty[] mapped;

    /** The class of the ids, if they are stored as they are. */
    private final @Nullable Class<?> plainId;

    /** Binds to a catalog, following renames back from the present one. */
    Binding(EntityModel<?> model, Catalog catalog, Catalog present) {
        this.model = model;
        this.catalog = catalog;
        this.stored = entity(model, present);
        this.attributes = new StoredAttribute[model.shape.accessors().size()];
        this.slots = new int[attributes.length];
        boolean all = stored != null;
        for (Accessor accessor : model.shape.accessors()) {
            LinkProperty link = model.link(accessor.name());
            StoredAttribute attribute = link == null
                    ? attribute(model, accessor, present)
                    : attribute(link.forward().owner, link.forward().accessor, present);
            attributes[accessor.index()] = attribute;
            slots[accessor.index()] = attribute == null ? -1 : attribute.slot();
            all &= attribute != null || accessor == model.id.accessor();
        }
        this.complete = all;
        List<ValueProperty> values = new ArrayList<>(model.values);
        if (model.version != null) {
            values.add(model.version.property());
        }
        this.valueSlots = new int[slots.length];
        Arrays.fill(valueSlots, -1);
        values.forEach(value -> valueSlots[value.accessor().index()] = slot(value.accessor()));
        this.mapped = values.stream().filter(this::needsMapping).toArray(ValueProperty[]::new);
        ValueMapper ids = model.id.property().mapper();
        this.plainId = stored != null && ids.readsUnchanged(stored.idType()) ? ids.javaType() : null;
    }

    /** Returns a stored id as today's type has it. */
    public Object currentId(Object storedId) {
        return storedId.getClass() == plainId ? storedId : model.id.current(storedId);
    }

    /** Returns the properties of a row in the order of the class's accessors, without its links and large objects. */
    public @Nullable Object[] read(Row row, Object currentId) {
        @Nullable Object[] values = new Object[valueSlots.length];
        for (int i = 0; i < values.length; i++) {
            if (valueSlots[i] >= 0) {
                values[i] = row.get(valueSlots[i]);
            }
        }
        values[model.idIndex] = currentId.getClass() == plainId ? currentId : model.javaId(currentId);
        for (ValueProperty value : mapped) {
            int index = value.accessor().index();
            values[index] = value.read(values[index]);
        }
        return values;
    }

    public StoredType required() {
        return Objects.requireNonNull(stored);
    }

    public int slot(Accessor accessor) {
        return slots[accessor.index()];
    }

    public @Nullable Object get(Row row, Accessor accessor) {
        int slot = slots[accessor.index()];
        return slot < 0 ? null : row.get(slot);
    }

    public @Nullable StoredAttribute attribute(Accessor accessor) {
        return attributes[accessor.index()];
    }

    /** Returns the end of the stored link that a property stands for, if the schema has that link. */
    public @Nullable LinkEnd end(LinkProperty property) {
        StoredAttribute attribute = attribute(property.accessor);
        return attribute == null || attribute.link() == null ? null : new LinkEnd(attribute.asLink(), property.inverse);
    }

    /** Returns the mask that reads one property of a row. */
    public boolean[] only(Accessor accessor) {
        boolean[] wanted = new boolean[required().slots()];
        if (slot(accessor) >= 0 && !isInverse(accessor)) {
            wanted[slot(accessor)] = true;
        }
        return wanted;
    }

    private boolean isInverse(Accessor accessor) {
        for (LinkProperty link : model.links) {
            if (link.accessor == accessor) {
                return link.inverse;
            }
        }
        return false;
    }

    private boolean needsMapping(ValueProperty value) {
        StoredAttribute attribute = attribute(value.accessor());
        return attribute == null
                || !(attribute.type() instanceof ValueType type
                        && value.mapper().readsUnchanged(type));
    }

    private @Nullable StoredType entity(EntityModel<?> model, Catalog present) {
        StoredType named = catalog.find(model.name());
        StoredType today = present.find(model.name());
        if (today == null || today == named) {
            return named;
        }
        return catalog.entities().stream()
                .filter(each -> each.number() == today.number())
                .findFirst()
                .orElse(named);
    }

    private @Nullable StoredAttribute attribute(EntityModel<?> model, Accessor accessor, Catalog present) {
        String name = accessor.storedName();
        StoredType owner = entity(model, present);
        if (owner == null) {
            return null;
        }
        StoredAttribute named = owner.find(name);
        StoredType ownerToday = present.find(model.name());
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
