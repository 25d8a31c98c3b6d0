package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.model.EntityParts;
import dev.larchdb.data.mapping.internal.model.IdProperty;
import dev.larchdb.data.mapping.internal.model.MappingReader;
import dev.larchdb.data.mapping.internal.model.VersionProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.jpa.internal.column.AttributeConverters;
import dev.larchdb.jpa.internal.column.BasicTypes;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.LifecycleMethods;
import dev.larchdb.jpa.internal.error.Obstacles;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import dev.larchdb.jpa.internal.layout.IdLayout;
import dev.larchdb.jpa.internal.layout.Layouts;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.layout.TableClashes;
import dev.larchdb.jpa.internal.layout.TableIndexes;
import dev.larchdb.jpa.internal.slot.EntityShape;
import dev.larchdb.jpa.internal.slot.IdGenerator;
import dev.larchdb.jpa.internal.slot.SpreadIdAccessor;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import jakarta.persistence.Entity;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads all entities of a persistence unit at once, so that all obstacles are found together. */
final class JpaReader implements MappingReader {
    record Read(
            EntityLayout layout,
            Slots slots,
            EntityParts parts,
            @Nullable IdGenerator generator,
            LifecycleMethods callbacks) {}

    final Map<Class<?>, Read> entities = new LinkedHashMap<>();

    private final Map<Class<?>, String> names = new TreeMap<>(Comparator.comparing(Class::getName));
    private final Layouts layouts;
    private final List<Class<?>> defaultListeners;
    private final Obstacles obstacles;
    private final boolean generatedSchema;
    private final List<AnnotatedElement> generatorPlaces = new ArrayList<>();

    /** The function gives the one instance of a listener's or a converter's class. */
    JpaReader(
            Collection<Class<?>> classes,
            List<Class<?>> defaultListeners,
            Function<Class<?>, Object> instances,
            boolean generatedSchema,
            Obstacles obstacles) {
        this.obstacles = obstacles;
        this.defaultListeners = defaultListeners;
        this.generatedSchema = generatedSchema;
        this.layouts = new Layouts(
                classes.stream()
                        .filter(this::isEntity)
                        .sorted(Comparator.comparing(Class::getName))
                        .toList(),
                new BasicTypes(new AttributeConverters(classes, instances), generatedSchema),
                obstacles);
        TableClashes.check(layouts, obstacles);
        for (EntityLayout layout : layouts.all()) {
            generatorPlaces.addAll(AttributeScan.lineage(layout.type()));
            generatorPlaces.add(layout.type().getPackage());
            layout.id.sites.forEach(
                    site -> generatorPlaces.add(site.path().attribute().annotations()));
        }
        for (EntityLayout layout : layouts.all()) {
            names.put(layout.type(), AttributeScan.entityName(layout.type()));
            obstacles.attempt(() -> entities.put(layout.type(), read(layout, instances)));
        }
    }

    @Override
    public boolean isEntity(Class<?> type) {
        return type.isAnnotationPresent(Entity.class);
    }

    @Override
    public String entityMarker() {
        return Entity.class.getName();
    }

    @Override
    public Map<Class<?>, String> entityClasses() {
        return names;
    }

    @Override
    public EntityParts read(Class<?> type) {
        Read read = entities.get(type);
        if (read == null) {
            throw new IllegalArgumentException(
                    type.getName() + " is no entity of this persistence unit. Let the entity scan find it.");
        }
        return read.parts();
    }

    private Read read(EntityLayout layout, Function<Class<?>, Object> instances) {
        Slots slots = new Slots(layout.type());
        IdProperty id = id(layout, slots);
        ValueSlots values = new ValueSlots(layout, layouts, slots, generatedSchema);
        LinkSlots links = new LinkSlots(layout, layouts, slots, values);
        each(
                layout.sites.stream()
                        .filter(site -> !site.path().attribute().isId()
                                && (site instanceof Site.Basic || site instanceof Site.Nested))
                        .toList(),
                values::addValue);
        each(layout.all(Site.Elements.class), values::addElements);
        each(layout.foreignKeys, links::addForeignKey);
        each(
                layout.all(Site.ToOne.class).stream()
                        .filter(site -> site.relation().mappedBy() != null)
                        .toList(),
                links::addInverse);
        each(layout.all(Site.ToMany.class), links::addCollection);
        each(layout.values(), values::addDerived);
        obstacles.attempt(() -> slots.indexes.addAll(TableIndexes.of(layout, layouts, obstacles)));
        VersionSlot version = slots.version;
        EntityParts parts = new EntityParts(
                AttributeScan.entityName(layout.type()),
                new EntityShape(
                        layout.managed,
                        slots.accessors,
                        accessor -> slots.values.stream()
                                .anyMatch(slot -> slot.accessor() == accessor
                                        && !slot.references().isEmpty())),
                id,
                version == null || !version.isNumber()
                        ? null
                        : new VersionProperty(new ValueProperty(
                                version.accessor(),
                                version.accessor().name(),
                                version.site().mapper(),
                                true)),
                slots.stored,
                slots.links,
                List.of(),
                slots.indexes,
                slots.aliases);
        List<AttributePath> embedded =
                layout.all(Site.Nested.class).stream().map(Site::path).toList();
        return new Read(
                layout,
                slots,
                parts,
                layout.id.generated == null ? null : IdGenerator.of(layout.id.generated, generatorPlaces),
                new LifecycleMethods(layout.type(), embedded, defaultListeners, instances));
    }

    private static IdProperty id(EntityLayout layout, Slots slots) {
        IdLayout id = layout.id;
        Accessor accessor;
        if (id.holder != null) {
            accessor = slots.place(Objects.requireNonNull(layout.site(id.name)));
        } else {
            Site namesake = layout.root().site("id");
            boolean free = namesake == null
                    || (namesake instanceof Site.Basic
                            && namesake.path().attribute().isId());
            accessor = slots.add(new SpreadIdAccessor(
                    id, free ? "id" : id.name, "The id of " + layout.type().getSimpleName(), 0));
            id.sites.stream()
                    .filter(site -> !(site instanceof Site.ToOne))
                    .forEach(site -> slots.aliases.put(site.flatName(), id.name + "." + site.flatName()));
        }
        return new IdProperty(
                new ValueProperty(accessor, accessor.storedName(), id.mapper, true),
                entity -> id.storedId(entity) == null ? null : id.javaId(entity));
    }

    private <T> void each(List<T> all, Consumer<T> step) {
        all.forEach(one -> obstacles.attempt(() -> step.accept(one)));
    }
}
