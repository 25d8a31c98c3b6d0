package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.declaration.LifecycleMethods;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import dev.larchdb.jpa.internal.layout.IdLayout;
import dev.larchdb.jpa.internal.slot.DerivedSlot;
import dev.larchdb.jpa.internal.slot.IdGenerator;
import dev.larchdb.jpa.internal.slot.StampSlot;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import jakarta.persistence.CascadeType;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** A JPA entity class: its shared model, and the slots through which the persistence context compares and writes it. */
public final class EntityMapping {
    public final EntityModel<?> model;
    public final EntityLayout layout;
    public final IdLayout id;
    public final @Nullable IdGenerator generator;
    public final @Nullable VersionSlot version;
    public final List<ValueSlot> values;
    public final List<ToOneSlot> toOne;
    public final List<ToManySlot> toMany;
    public final List<DerivedSlot> derived;
    public final List<StampSlot> stamps;

    /** The stored values that every entity of the class has. */
    public final Map<Accessor, Object> constants;

    public final LifecycleMethods callbacks;

    /** Whether changes to an entity are passed over. */
    public final boolean immutable;

    /** Whether an update writes only what has changed. */
    public final boolean dynamicUpdate;

    /** Whether any attribute is an association that is to be loaded with the entity. */
    public final boolean eager;

    /** Whether a load leaves anything to do before the values that it gave can serve as the snapshot. */
    public final boolean needsFinishing;

    /** The operations that cascade along any attribute. */
    public final Set<CascadeType> cascades = EnumSet.noneOf(CascadeType.class);

    /** Numbers the hierarchies of a persistence unit from zero. */
    public final int hierarchy;

    /** An object as its constructor leaves it. */
    private final Supplier<Object> blank;

    private final @Nullable LinkProperty[] links;
    private final @Nullable ToManySlot[] collections;

    EntityMapping(
            EntityModel<?> model,
            EntityLayout layout,
            Slots slots,
            @Nullable IdGenerator generator,
            LifecycleMethods callbacks,
            int hierarchy) {
        this.model = model;
        this.layout = layout;
        this.id = layout.id;
        this.blank = SingletonSupplier.of(layout.managed::create);
        this.generator = generator;
        this.version = slots.version;
        this.values = List.copyOf(slots.values);
        this.toOne = List.copyOf(slots.toOne);
        this.toMany = List.copyOf(slots.toMany);
        this.derived = List.copyOf(slots.derived);
        this.stamps = List.copyOf(slots.stamps);
        this.constants = slots.constants;
        this.callbacks = callbacks;
        this.hierarchy = hierarchy;
        this.immutable = VendorAnnotations.hibernate(layout.root().type(), "Immutable") != null;
        this.dynamicUpdate = VendorAnnotations.hibernate(layout.type(), "DynamicUpdate") != null;
        this.eager = toOne.stream().anyMatch(ToOneSlot::isEager)
                || toMany.stream().anyMatch(slot -> slot.site().relation().eager());
        this.needsFinishing = !derived.isEmpty()
                || !toMany.isEmpty()
                || callbacks.has(LifecycleEvent.POST_LOAD)
                || values.stream().anyMatch(slot -> slot.mapper().isMutable())
                || toOne.stream().anyMatch(slot -> slot.source() != null);
        this.links = new LinkProperty[slots.accessors.size()];
        this.collections = new ToManySlot[links.length];
        model.links.forEach(link -> links[link.accessor.index()] = link);
        toMany.forEach(slot -> collections[slot.accessor().index()] = slot);
        for (CascadeType operation : CascadeType.values()) {
            if (toOne.stream().anyMatch(slot -> slot.cascades(operation))
                    || toMany.stream().anyMatch(slot -> slot.cascades(operation))
                    || values.stream()
                            .flatMap(slot -> slot.references().keySet().stream())
                            .anyMatch(each -> each.cascades(operation))) {
                cascades.add(operation);
            }
        }
    }

    public Class<?> type() {
        return model.type();
    }

    /** Returns how many values a load gives. */
    public int width() {
        return links.length;
    }

    public LinkProperty link(Accessor accessor) {
        return Objects.requireNonNull(links[accessor.index()]);
    }

    /** Returns null for a link that no attribute holds. */
    public @Nullable ToManySlot collection(LinkProperty link) {
        return collections[link.accessor.index()];
    }

    /** Tells whether an object's generated id or its version shows that it was never stored. */
    public boolean looksNew(Object entity) {
        if (generator != null) {
            AttributePath path = generator.site().path();
            return id.awaitsGeneration(entity) || Objects.equals(path.get(entity), path.get(blank.get()));
        }
        return id.storedId(entity) == null
                || (version != null && version.accessor().get(entity) == null);
    }

    /** Tells whether those show that it was stored once. An assigned id shows nothing, nor does a version with an initializer. */
    public boolean looksStored(Object entity) {
        return !looksNew(entity)
                && (generator != null || (version != null && version.accessor().get(blank.get()) == null));
    }

    /** Names one entity in a message. */
    public String describe(@Nullable Object storedId) {
        return storedId == null ? "a new " + type().getSimpleName() : type().getSimpleName() + " " + storedId;
    }
}
