package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.data.mapping.internal.model.LinkParts;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.jpa.internal.column.ColumnMapper;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.column.CompositeMapper;
import dev.larchdb.jpa.internal.column.ElementsMapper;
import dev.larchdb.jpa.internal.column.ReferenceMapper;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import dev.larchdb.jpa.internal.layout.IdLayout;
import dev.larchdb.jpa.internal.layout.KeyColumn;
import dev.larchdb.jpa.internal.layout.Layouts;
import dev.larchdb.jpa.internal.layout.OrderByKeys;
import dev.larchdb.jpa.internal.layout.SharedColumns;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.layout.TableIndexes;
import dev.larchdb.jpa.internal.slot.DerivedSlot;
import dev.larchdb.jpa.internal.slot.StampSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Makes the slots of an entity's basic attributes, embedded values and element collections. */
final class ValueSlots {
    private final EntityLayout layout;
    private final Layouts layouts;
    private final SharedColumns columns;
    private final Slots slots;
    private final boolean generatedSchema;

    ValueSlots(EntityLayout layout, Layouts layouts, Slots slots, boolean generatedSchema) {
        this.layout = layout;
        this.layouts = layouts;
        this.columns = new SharedColumns(layout);
        this.slots = slots;
        this.generatedSchema = generatedSchema;
    }

    /** Adds an attribute of the entity itself that is basic or embedded. */
    void addValue(Site site) {
        if (site instanceof Site.Basic basic && site.path().attribute().has(Version.class)) {
            slots.version = new VersionSlot(slots.place(site), basic);
            if (!slots.version.isNumber()) {
                slots.stored.add(new ValueProperty(slots.version.accessor(), site.flatName(), basic.mapper(), true));
            }
            return;
        }
        List<List<String>> notInserted = new ArrayList<>();
        List<List<String>> notUpdated = new ArrayList<>();
        ColumnMapper mapper = inRow(site, List.of(), notInserted, notUpdated);
        if (mapper == null) {
            return;
        }
        Accessor accessor = slots.place(site);
        slots.stored.add(new ValueProperty(accessor, accessor.name(), mapper, true));
        slots.values.add(new ValueSlot(
                accessor,
                mapper,
                notInserted,
                notUpdated,
                Map.of(),
                site instanceof Site.Basic basic ? defaultOf(basic) : null));
        if (site instanceof Site.Basic basic && isDiscriminator(basic)) {
            slots.constants.put(accessor, discriminator(basic));
        }
    }

    void addElements(Site.Elements site) {
        Map<ReferenceMapper, Accessor> references = new LinkedHashMap<>();
        Accessor accessor = slots.place(site);
        ColumnMapper keys = site.key() == null ? null : inCollection(site.key(), site.flatName() + "_key", references);
        ColumnMapper elements = inCollection(site.element(), site.flatName(), references);
        ElementsMapper mapper = new ElementsMapper(
                accessor.where(),
                site.form(),
                keys,
                elements,
                OrderByKeys.of(site, layouts),
                uniqueness(site),
                !references.isEmpty());
        slots.stored.add(new ValueProperty(accessor, accessor.name(), mapper, true));
        slots.values.add(new ValueSlot(accessor, mapper, references));
    }

    /** Returns the value that leads from the keys of an association's map to its members. */
    ValueSlot keysOf(Site.ToMany site, Site key) {
        Map<ReferenceMapper, Accessor> references = new LinkedHashMap<>();
        Accessor accessor = slots.hidden(site.flatName() + "_keys");
        ColumnMapper members = layouts.of(site.relation().target())
                .id
                .reference(new Site.ToOne(site.path(), site.relation(), false, true));
        ColumnMapper keys = inCollection(key, site.flatName() + "_key", references);
        ElementsMapper mapper =
                new ElementsMapper(site.path().toString(), site.form(), keys, members, null, List.of(), true);
        slots.stored.add(new ValueProperty(accessor, accessor.name(), mapper, true));
        return new ValueSlot(accessor, mapper, references);
    }

    /** Fills in the attributes that other ones keep the columns of, once all links have their places. */
    void addDerived(Site.Basic site) {
        SharedColumns.Home home = columns.homeOf(site);
        if (home instanceof SharedColumns.InId id) {
            derive(
                    site,
                    layout.id.pathOf(id.column()),
                    (entity, storedId, values) -> id.column().valueIn(storedId));
        } else if (home instanceof SharedColumns.InLink link) {
            IdLayout target = layouts.of(link.key().target()).id;
            int index = slots.indexOf(link.key().name());
            boolean loaded = link.key().association() != null;
            derive(site, link.key().name() + "." + target.pathOf(link.column()), (entity, storedId, values) -> {
                Object linked = values[index];
                return link.column().valueIn(linked != null && loaded ? target.storedId(linked) : linked);
            });
        } else if (home instanceof SharedColumns.InValue value) {
            Site.Basic writer = value.site();
            derive(
                    site,
                    writer.path().dotted(),
                    (entity, storedId, values) ->
                            writer.mapper().encode(writer.path().get(entity), false));
        }
    }

    private void derive(Site.Basic site, String path, DerivedSlot.Source source) {
        slots.aliases.put(site.path().dotted(), path);
        slots.derived.add(new DerivedSlot(site, source));
    }

    /** Returns null for what has no place in the row's value: an association, or an attribute that another one keeps. */
    private @Nullable ColumnMapper inRow(
            Site site, List<String> way, List<List<String>> notInserted, List<List<String>> notUpdated) {
        if (site instanceof Site.Nested nested) {
            Map<String, ColumnMapper> parts = new HashMap<>();
            for (Site part : nested.parts()) {
                String name = part.path().attribute().name();
                ColumnMapper mapper =
                        inRow(part, Stream.concat(way.stream(), Stream.of(name)).toList(), notInserted, notUpdated);
                if (mapper != null) {
                    parts.put(name, mapper);
                }
            }
            return new CompositeMapper(site.path().toString(), nested.type(), parts);
        }
        if (!(site instanceof Site.Basic basic) || columns.homeOf(basic) != null) {
            return null;
        }
        refuseDefault(basic);
        StampSlot stamp = StampSlot.of(basic);
        if (stamp != null) {
            slots.stamps.add(stamp);
        }
        if (!basic.insertable()) {
            notInserted.add(way);
        }
        if (!basic.updatable() || (stamp != null && !stamp.onUpdate())) {
            notUpdated.add(way);
        }
        return basic.mapper();
    }

    private ColumnMapper inCollection(Site site, String linkName, Map<ReferenceMapper, Accessor> references) {
        if (site instanceof Site.Basic basic) {
            return basic.mapper();
        } else if (site instanceof Site.ToOne one && one.relation().mappedBy() == null) {
            ReferenceMapper reference = layouts.of(one.relation().target()).id.reference(one);
            Accessor link = slots.hidden(linkName);
            slots.links.add(new LinkParts(
                    link,
                    one.relation().target(),
                    null,
                    Set.of(LinkParts.Trait.MANY, LinkParts.Trait.REQUIRED),
                    DeleteRule.UNLINK));
            references.put(reference, link);
            return reference;
        } else if (site instanceof Site.Nested nested) {
            Map<String, ColumnMapper> parts = new HashMap<>();
            for (Site part : nested.parts()) {
                String name = part.path().attribute().name();
                parts.put(name, inCollection(part, linkName + "_" + name, references));
            }
            return new CompositeMapper(site.path().toString(), nested.type(), parts);
        }
        throw new MappingException(
                site.path() + " lies in the elements of a collection, where only basic attributes, embedded"
                        + " values and owning associations to one entity can. Make the elements entities.");
    }

    /** A constraint that names the owner's column holds within one collection, and any other is an index over all. */
    private List<UnaryOperator<Object>> uniqueness(Site.Elements site) {
        List<Site.Basic> parts = Site.find(List.of(site.element()), Site.Basic.class);
        CollectionTable table = site.path().attribute().find(CollectionTable.class);
        List<List<String>> constraints = new ArrayList<>(
                table == null ? List.of() : TableIndexes.unique(table.uniqueConstraints(), table.indexes()));
        parts.stream()
                .filter(part -> part.declared().isUnique())
                .forEach(part -> constraints.add(List.of(part.column().name())));
        List<UnaryOperator<Object>> distinctBy = new ArrayList<>();
        for (List<String> names : constraints) {
            List<KeyColumn> named = names.stream()
                    .flatMap(name -> Stream.ofNullable(ColumnName.of(name).among(parts, Site.Basic::column)))
                    .map(part -> new KeyColumn(
                            part.column(),
                            part == site.element()
                                    ? List.of()
                                    : List.of(part.path().dotted().split("\\.")),
                            true,
                            true,
                            true))
                    .toList();
            if (named.size() == 1 && names.size() == 1 && site.key() == null) {
                String inner = Objects.requireNonNull(named.get(0).part()).stream()
                        .map(step -> "." + step)
                        .collect(Collectors.joining());
                if (layout.declaring(site) == layout) {
                    slots.indexes.add(new IndexDescription(List.of(site.flatName() + inner), true, false));
                }
            } else if (named.isEmpty() || names.size() - named.size() != layout.id.columns.size()) {
                throw new MappingException(
                        site.path() + " has a unique constraint on " + names + ". Larch takes one on a single"
                                + " column of the elements, or on the owner's column with basic columns of the elements.");
            }
            distinctBy.add(element ->
                    named.stream().map(column -> column.valueIn(element)).toList());
        }
        return distinctBy;
    }

    /** Returns the column's default, if an insert may leave the column out and the default is a literal or the present. */
    private @Nullable Supplier<Object> defaultOf(Site.Basic site) {
        return site.path().before() == null && mayBeLeftOut(site)
                ? site.declared().defaultIn(site.mapper().storedType())
                : null;
    }

    private boolean mayBeLeftOut(Site.Basic site) {
        return !site.insertable()
                || (VendorAnnotations.hibernate(layout.type(), "DynamicInsert") != null
                        && !site.path().attribute().rawType().isPrimitive());
    }

    /** A column that an insert leaves out gets its value from the database, which only a generated schema is known not to give. */
    private void refuseDefault(Site.Basic site) {
        boolean filled = site.declared().hasDefault() ? mayBeLeftOut(site) : site.isReadOnly() && !generatedSchema;
        if (filled && !isDiscriminator(site) && defaultOf(site) == null) {
            throw new MappingException(
                    site.path() + " is left to the database to fill in, which Larch cannot do. Let it be"
                            + " inserted, and give it its value in an initializer or a @PrePersist method.");
        }
    }

    private boolean isDiscriminator(Site.Basic site) {
        Class<?> root = layout.root().type();
        DiscriminatorColumn stated = root.getAnnotation(DiscriminatorColumn.class);
        boolean hierarchy = stated != null
                || layouts.all().stream()
                        .anyMatch(each -> each.parent != null && each.root().type() == root);
        return hierarchy
                && !site.insertable()
                && site.column().resembles(ColumnName.of(stated == null ? "" : stated.name(), "dtype"));
    }

    private Object discriminator(Site.Basic site) {
        DiscriminatorValue stated = layout.type().getAnnotation(DiscriminatorValue.class);
        String value = stated == null ? AttributeScan.entityName(layout.type()) : stated.value();
        boolean numbered = site.mapper().storedType() instanceof ValueType.Scalar scalar
                && Number.class.isAssignableFrom(scalar.javaType());
        return !numbered ? value : stated == null ? (Object) value.hashCode() : (Object) Long.valueOf(value);
    }
}
