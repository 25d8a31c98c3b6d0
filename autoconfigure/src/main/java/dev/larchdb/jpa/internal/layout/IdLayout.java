package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.ColumnMapper;
import dev.larchdb.jpa.internal.column.CompositeMapper;
import dev.larchdb.jpa.internal.column.ReferenceMapper;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import dev.larchdb.jpa.internal.declaration.ManagedClass;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import jakarta.persistence.AccessType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** The id of an entity class, in any of its forms: one attribute, an embedded value, an id class, or an association. */
public final class IdLayout {
    /** The name of an id that is no attribute. */
    private static final String SPREAD = "_id";

    public final String name;
    public final ColumnMapper mapper;
    public final List<KeyColumn> columns = new ArrayList<>();

    /** The attributes that are marked as the id. */
    public final List<Site> sites;

    /** The attribute that holds the whole id, if one does. */
    public final @Nullable AttributePath holder;

    /** The attribute of the id that is generated, if one is. */
    public final Site.@Nullable Basic generated;

    private final Function<Class<?>, IdLayout> others;
    private final @Nullable ManagedClass idClass;

    /** The function gives the ids of other classes, from which this one may be derived. */
    IdLayout(Class<?> entity, List<Site> all, Function<Class<?>, IdLayout> others) {
        this.others = others;
        this.sites = all.stream().filter(site -> site.path().attribute().isId()).toList();
        this.idClass = idClassOf(entity);
        if (sites.isEmpty() || (sites.size() > 1 && idClass == null)) {
            throw new MappingException(entity.getSimpleName()
                    + (sites.isEmpty()
                            ? " has no id that Larch can store. Mark an attribute @Id or @EmbeddedId."
                            : " has several @Id attributes, but no @IdClass. Add one with a field for each."));
        }
        Site first = sites.get(0);
        this.holder = idClass != null || first instanceof Site.ToOne ? null : first.path();
        this.name = holder == null ? SPREAD : holder.dotted();
        this.mapper = idClass != null ? spread(entity, idClass) : map(first, List.of(), false);
        this.generated = Site.find(sites, Site.Basic.class).stream()
                .filter(site -> site.path().attribute().has(GeneratedValue.class)
                        || VendorAnnotations.hibernate(site.path().attribute().annotations(), "UuidGenerator") != null)
                .filter(site -> Site.find(all, Site.ToOne.class).stream().noneMatch(one -> "".equals(one.mapsId())))
                .findFirst()
                .orElse(null);
        Site.find(all, Site.ToOne.class).forEach(this::takeMappedColumns);
    }

    /** Returns the id as the application sees it. It may lack parts. */
    public @Nullable Object javaId(Object entity) {
        if (holder != null) {
            return holder.get(entity);
        } else if (idClass == null) {
            return partOf(entity, sites.get(0), false);
        }
        @Nullable Object[] values = new Object[idClass.attributes().size()];
        for (int i = 0; i < values.length; i++) {
            JavaAttribute part = idClass.attributes().get(i);
            Site site = named(part.name());
            values[i] = site == null ? null : partOf(entity, site, holdsEntity(part));
        }
        return idClass.create(values);
    }

    /** Returns the stored id, or null if the entity has none yet or lacks a part of it. */
    public @Nullable Object storedId(Object entity) {
        return awaitsGeneration(entity) ? null : stored(javaId(entity));
    }

    /** Returns the stored form of an id, or null if it is null or has a null part. */
    public @Nullable Object stored(@Nullable Object javaId) {
        Object stored = javaId == null ? null : mapper.encode(javaId, false);
        return isWhole(stored) ? stored : null;
    }

    public boolean awaitsGeneration(Object entity) {
        if (generated == null) {
            return false;
        }
        Object value = generated.path().get(entity);
        return value == null
                || (generated.path().attribute().rawType().isPrimitive()
                        && value instanceof Number n
                        && n.longValue() == 0);
    }

    /** Gives an entity an id, apart from those parts that are associations. */
    public void assign(Object entity, @Nullable Object javaId) {
        if (holder != null) {
            holder.set(entity, javaId);
        }
        for (JavaAttribute part : idClass == null ? List.<JavaAttribute>of() : idClass.attributes()) {
            Site site = named(part.name());
            if (site != null && !(site instanceof Site.ToOne)) {
                site.path().set(entity, javaId == null ? null : part.get(javaId));
            }
        }
    }

    /** Copies the id of an association's target into the part of an entity's id that {@code @MapsId} names. */
    public void derive(Object entity, Site.ToOne association, Object target) {
        IdLayout theirs = others.apply(association.relation().target());
        Object value = theirs.mapper.copy(theirs.javaId(target), UnaryOperator.identity());
        Site part = mappedBy(association);
        if (part == null) {
            assign(entity, value);
        } else {
            part.path()
                    .set(
                            entity,
                            value instanceof Number number && part instanceof Site.Basic basic
                                    ? basic.mapper().read(number)
                                    : value);
        }
    }

    /** Returns the path by which queries and indexes reach one of the id's columns. */
    public String pathOf(KeyColumn column) {
        return Stream.concat(Stream.of(name), Objects.requireNonNull(column.part()).stream())
                .collect(Collectors.joining("."));
    }

    public List<KeyColumn> joinColumns(Site.ToOne association) {
        return KeyColumn.joining(
                columns,
                association.relation().joinColumns(),
                association.path().attribute().name());
    }

    /** Maps the entities of this class where they lie inside a value. */
    public ReferenceMapper reference(Site.ToOne site) {
        Site.Relation relation = site.relation();
        boolean nullable = site.optional() && relation.joinColumns().stream().allMatch(JoinColumn::nullable);
        return new ReferenceMapper(
                site.path().toString(),
                relation.target(),
                mapper.storedType(),
                this::storedId,
                nullable,
                relation.cascades());
    }

    private @Nullable Object partOf(Object entity, Site site, boolean asEntity) {
        Object value = site.path().get(entity);
        return value != null && !asEntity && site instanceof Site.ToOne one
                ? others.apply(one.relation().target()).javaId(value)
                : value;
    }

    private ColumnMapper map(Site site, List<String> part, boolean asEntity) {
        if (site instanceof Site.Basic basic) {
            columns.add(new KeyColumn(basic.column(), part, true, false, false));
            return basic.mapper();
        } else if (site instanceof Site.ToOne one) {
            IdLayout target = others.apply(one.relation().target());
            target.joinColumns(one).forEach(column -> columns.add(column.within(part)));
            return asEntity ? target.reference(one) : target.mapper;
        } else if (site instanceof Site.Nested nested) {
            Map<String, ColumnMapper> parts = new HashMap<>();
            for (Site inner : nested.parts()) {
                String step = inner.path().attribute().name();
                parts.put(
                        step,
                        map(inner, Stream.concat(part.stream(), Stream.of(step)).toList(), true));
            }
            return new CompositeMapper(site.path().toString(), nested.type(), parts);
        }
        throw new MappingException(site.path() + " is a collection, so it cannot be part of an id.");
    }

    private ColumnMapper spread(Class<?> entity, ManagedClass type) {
        Map<String, ColumnMapper> parts = new HashMap<>();
        for (Site site : sites) {
            String step = site.path().dotted();
            JavaAttribute part = type.attributes().stream()
                    .filter(each -> each.name().equals(step))
                    .findFirst()
                    .orElseThrow(() -> new MappingException(site.path() + " is an @Id, but the @IdClass "
                            + type.type().getSimpleName() + " has no field of that name. Add one."));
            parts.put(step, map(site, List.of(step), holdsEntity(part)));
        }
        return new CompositeMapper("The id of " + entity.getSimpleName(), type, parts);
    }

    /** A part that an association supplies lies in that association's join column. */
    private void takeMappedColumns(Site.ToOne association) {
        if (association.mapsId() == null) {
            return;
        }
        Site mapped = mappedBy(association);
        List<String> part =
                mapped == null ? List.of() : List.of(mapped.path().attribute().name());
        for (KeyColumn join : others.apply(association.relation().target()).joinColumns(association)) {
            KeyColumn renamed = join.within(part);
            columns.replaceAll(column -> Objects.equals(column.part(), renamed.part()) ? renamed : column);
        }
    }

    private @Nullable Site mappedBy(Site.ToOne association) {
        String attribute = Objects.requireNonNull(association.mapsId());
        List<Site> parts = idClass == null && sites.get(0) instanceof Site.Nested nested ? nested.parts() : sites;
        return attribute.isEmpty() || (holder != null && sites.get(0) instanceof Site.Basic)
                ? null
                : parts.stream()
                        .filter(part -> part.path().attribute().name().equals(attribute))
                        .findFirst()
                        .orElseThrow(() -> new MappingException(association.path() + " has @MapsId(\"" + attribute
                                + "\"), but the id has no attribute of that name."));
    }

    private @Nullable Site named(String attribute) {
        return sites.stream()
                .filter(site -> site.path().attribute().name().equals(attribute))
                .findFirst()
                .orElse(null);
    }

    /** An id class is the target's own if the id is just one association, and then counts for nothing here. */
    private @Nullable ManagedClass idClassOf(Class<?> entity) {
        for (Class<?> type : AttributeScan.lineage(entity)) {
            IdClass stated = type.getAnnotation(IdClass.class);
            if (stated != null
                    && !(sites.size() == 1
                            && sites.get(0) instanceof Site.ToOne one
                            && others.apply(one.relation().target()).mapper.javaType() == stated.value())) {
                return new ManagedClass(stated.value(), AccessType.FIELD);
            }
        }
        return null;
    }

    private static boolean holdsEntity(JavaAttribute part) {
        return part.rawType().isAnnotationPresent(Entity.class);
    }

    private static boolean isWhole(@Nullable Object stored) {
        return stored instanceof Map<?, ?> parts ? parts.values().stream().allMatch(IdLayout::isWhole) : stored != null;
    }
}
