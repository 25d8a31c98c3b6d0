package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.template.jpql.internal.terms.TableMappings;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm.Places;
import dev.larchdb.jpa.internal.column.ColumnLimits;
import dev.larchdb.jpa.internal.column.ColumnMapper;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.column.CompositeMapper;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import dev.larchdb.jpa.internal.layout.ForeignKey;
import dev.larchdb.jpa.internal.layout.KeyColumn;
import dev.larchdb.jpa.internal.layout.SharedColumns;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyJoinColumn;
import jakarta.persistence.PersistenceException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Tells statements what a persistence unit's annotations say of columns, embedded values and the keys of maps. */
final class UnitTables implements TableMappings {
    private final EntityMappings mappings;
    private final Map<List<Object>, ColumnMapper> embedded = new ConcurrentHashMap<>();

    /** The mappers of embedded values that hold a collection, each with one such. */
    private final Map<ValueMapper, Site> incomplete = new ConcurrentHashMap<>();

    UnitTables(EntityMappings mappings) {
        this.mappings = mappings;
    }

    @Override
    public @Nullable ValueMapper embedded(EntityModel<?> model, String attribute) {
        return layout(model).site(attribute) instanceof Site.Nested nested
                        && !nested.path().attribute().isId()
                ? embedded.computeIfAbsent(List.of(model, attribute), first -> whole(nested))
                : null;
    }

    @Override
    public @Nullable ValueMapper basic(EntityModel<?> model, String path) {
        return layout(model).site(path) instanceof Site.Basic basic ? basic.mapper() : null;
    }

    @Override
    public @Nullable Places places(EntityModel<?> model, String link) {
        for (ToManySlot slot : mappings.of(model).toMany) {
            if (!slot.accessor().name().equals(link)) {
                continue;
            } else if (slot.positions() != null) {
                return new Places(Places.Keeper.LIST, slot.positions().name());
            } else if (slot.keys() != null) {
                return new Places(Places.Keeper.MAP, slot.keys().accessor().name());
            }
            String key = slot.keyOf() == null ? null : keyOfMembers(slot.site(), mappings.of(slot.target()).layout);
            return key == null ? null : new Places(Places.Keeper.MEMBER, key);
        }
        return null;
    }

    @Override
    public UnaryOperator<@Nullable Object> assigning(EntityModel<?> model, String path) {
        EntityMapping mapping = mappings.of(model);
        if (mapping.layout.site(path) instanceof Site.Basic basic) {
            requireUnshared(mapping.layout, basic.path(), List.of(basic.column()), null);
            ColumnLimits presence = new ColumnLimits(
                    !basic.path().attribute().rawType().isPrimitive()
                            || basic.path().before() != null,
                    0,
                    0,
                    -1);
            return value -> presence.fit(basic.path().toString(), basic.mapper().fit(value));
        }
        String name = path.split("\\.", 2)[0];
        ForeignKey key = mapping.layout.foreignKey(name);
        String where = model.type().getSimpleName() + "." + name;
        if (key == null) {
            throw new IllegalArgumentException(
                    "An update cannot set " + where + ", which is a collection. Load the entity and change it.");
        } else if (key.identifies()) {
            throw new IllegalArgumentException("An id cannot be changed, and " + where + " is part of one.");
        }
        requireUnshared(
                mapping.layout,
                where,
                key.columns().stream().map(KeyColumn::name).toList(),
                key);
        boolean nullable = mapping.toOne.stream()
                .allMatch(slot -> slot.nullable() || !slot.accessor().name().equals(name));
        ColumnLimits limits = new ColumnLimits(nullable, 0, 0, -1);
        return id -> limits.fit(where, id);
    }

    @Override
    public @Nullable Object read(ValueMapper mapper, Object stored, Supplier<EntityLoader> entities) {
        if (!(mapper instanceof CompositeMapper composite)) {
            return mapper.read(stored);
        }
        Site missing = incomplete.get(mapper);
        if (missing != null) {
            throw new PersistenceException(
                    "A query cannot give a whole " + mapper.javaType().getSimpleName() + ", as " + missing.path()
                            + " belongs to its entity. Select the entity, or the other attributes one by one.");
        }
        return composite.decode(stored, (type, id) -> entities.get().entity(mappings.of(type).model, id));
    }

    private ColumnMapper whole(Site.Nested nested) {
        Map<String, ColumnMapper> parts = new HashMap<>();
        Site missing = null;
        for (Site part : nested.parts()) {
            String name = part.path().attribute().name();
            if (part instanceof Site.Basic basic) {
                parts.put(name, basic.mapper());
            } else if (part instanceof Site.ToOne one && one.relation().mappedBy() == null) {
                parts.put(name, mappings.of(one.relation().target()).id.reference(one));
            } else if (part instanceof Site.Nested inner) {
                ColumnMapper mapper = whole(inner);
                parts.put(name, mapper);
                missing = incomplete.getOrDefault(mapper, missing);
            } else {
                missing = part;
            }
        }
        ColumnMapper mapper = new CompositeMapper(nested.path().toString(), nested.type(), parts);
        if (missing != null) {
            incomplete.put(mapper, missing);
        }
        return mapper;
    }

    /** Returns the attribute of a map's members that is their key: the one that is named, or that has the key's column. */
    private static @Nullable String keyOfMembers(Site.ToMany map, EntityLayout members) {
        MapKey stated = map.path().attribute().find(MapKey.class);
        if (stated != null) {
            return stated.name().isEmpty() ? members.id.name : stated.name();
        } else if (map.key() instanceof Site.Basic key) {
            Site.Basic column = key.column().among(members.all(Site.Basic.class), Site.Basic::column);
            return column == null ? null : column.path().dotted();
        }
        return members.foreignKeys.stream()
                .filter(key -> map.path().attribute().all(MapKeyJoinColumn.class).stream()
                        .anyMatch(join -> key.column(ColumnName.of(join.name())) != null))
                .map(ForeignKey::name)
                .findFirst()
                .orElse(null);
    }

    /** A column that two attributes each store would be left with two values. */
    private static void requireUnshared(
            EntityLayout layout, Object where, List<ColumnName> columns, @Nullable ForeignKey own) {
        SharedColumns homes = new SharedColumns(layout);
        for (ColumnName column : columns) {
            boolean inOtherLink =
                    layout.foreignKeys.stream().anyMatch(key -> !key.equals(own) && key.column(column) != null);
            if (inOtherLink || (own != null && !(homes.find(column) instanceof SharedColumns.InLink))) {
                throw new IllegalArgumentException("An update cannot set " + where
                        + ", as another attribute has its column " + column + " too. Load the entity and change it.");
            }
        }
    }

    private EntityLayout layout(EntityModel<?> model) {
        return mappings.of(model).layout;
    }
}
