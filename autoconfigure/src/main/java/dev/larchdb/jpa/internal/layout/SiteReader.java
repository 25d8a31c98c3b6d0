package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.BasicTypes;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.column.ColumnDeclaration;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import dev.larchdb.jpa.internal.declaration.ManagedClass;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.AssociationOverride;
import jakarta.persistence.Basic;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MapKeyEnumerated;
import jakarta.persistence.MapKeyTemporal;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.Version;
import jakarta.persistence.metamodel.Attribute.PersistentAttributeType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.data.mapping.MappingException;

/** Reads the annotations on the attributes of a class. An attribute that is refused is noted and left out. */
@SuppressWarnings("deprecation") // Temporal is still part of the standard.
final class SiteReader {
    private static final Set<Class<?>> CONTAINERS =
            Set.of(Collection.class, List.class, Set.class, SortedSet.class, Map.class, SortedMap.class);

    private final BasicTypes types;
    private final Obstacles obstacles;
    private final Deque<Class<?>> around = new ArrayDeque<>();

    SiteReader(BasicTypes types, Obstacles obstacles) {
        this.types = types;
        this.obstacles = obstacles;
    }

    List<Site> ofEntity(ManagedClass entity) {
        Overrides overrides = Overrides.NONE;
        List<Class<?>> lineage = AttributeScan.lineage(entity.type());
        for (int i = lineage.size() - 1; i >= 0; i--) {
            overrides = overrides.then(lineage.get(i));
        }
        return sites(entity, ResolvableType.forClass(entity.type()), null, overrides, false);
    }

    private List<Site> sites(
            ManagedClass owner,
            ResolvableType type,
            @Nullable AttributePath before,
            Overrides overrides,
            boolean inId) {
        AttributeScan.lineage(owner.type())
                .forEach(each -> VendorAnnotations.check(each, each.getSimpleName(), obstacles));
        List<Site> sites = new ArrayList<>();
        for (JavaAttribute attribute : owner.attributes()) {
            AttributePath path = new AttributePath(before, owner, attribute);
            VendorAnnotations.check(attribute.annotations(), attribute.toString(), obstacles);
            Overrides own = overrides.within(attribute.name()).then(attribute.annotations());
            obstacles.attempt(() -> sites.add(site(path, type, own, inId || attribute.isId())));
        }
        return sites;
    }

    private Site site(AttributePath path, ResolvableType owner, Overrides overrides, boolean inId) {
        JavaAttribute attribute = path.attribute();
        ResolvableType element = attribute.elementIn(owner);
        PersistentAttributeType kind = attribute.kindIn(owner);
        return switch (kind) {
            case BASIC -> basic(path, element, overrides, inId);
            case EMBEDDED -> nested(path, path, element, overrides, inId);
            case MANY_TO_ONE, ONE_TO_ONE -> {
                OneToOne single = attribute.find(OneToOne.class);
                boolean optional = single != null
                        ? single.optional()
                        : attribute.all(ManyToOne.class).get(0).optional();
                yield new Site.ToOne(path, relation(path, element, overrides), single != null, optional && !inId);
            }
            case ONE_TO_MANY, MANY_TO_MANY ->
                new Site.ToMany(
                        path,
                        relation(path, element, overrides),
                        kind == PersistentAttributeType.ONE_TO_MANY,
                        form(path, owner),
                        attribute.has(MapKey.class) ? null : key(path, owner, overrides));
            case ELEMENT_COLLECTION ->
                new Site.Elements(
                        path,
                        form(path, owner),
                        key(path, owner, overrides),
                        element.toClass().isAnnotationPresent(Embeddable.class)
                                ? nested(path, null, element, overrides.forElements(), false)
                                : basic(path, element, overrides.forElements(), false));
        };
    }

    private Site.Basic basic(AttributePath path, ResolvableType type, Overrides overrides, boolean inId) {
        JavaAttribute attribute = path.attribute();
        Column column = overrides.columns().getOrDefault("", attribute.find(Column.class));
        Enumerated enumerated = attribute.find(Enumerated.class);
        jakarta.persistence.Temporal temporal = attribute.find(jakarta.persistence.Temporal.class);
        Basic basic = attribute.find(Basic.class);
        ColumnDeclaration declared = new ColumnDeclaration(
                path.toString(),
                type,
                column,
                attribute.annotations(),
                overrides.converts().get(""),
                enumerated == null ? null : enumerated.value(),
                temporal == null ? null : temporal.value(),
                !attribute.isId() && !attribute.has(Version.class),
                basic != null && !basic.optional());
        return new Site.Basic(
                path,
                ColumnName.of(column == null ? "" : column.name(), attribute.name()),
                declared,
                inId ? types.idMapper(declared) : types.mapper(declared),
                column == null || column.insertable(),
                (column == null || column.updatable())
                        && VendorAnnotations.hibernate(attribute.annotations(), "Immutable") == null);
    }

    private Site.Nested nested(
            AttributePath path, @Nullable AttributePath start, ResolvableType type, Overrides overrides, boolean inId) {
        Class<?> embeddable = type.toClass();
        if (around.contains(embeddable)) {
            throw new MappingException(path + " embeds a " + embeddable.getSimpleName()
                    + " within itself, which has no end. Make that class an entity.");
        }
        around.push(embeddable);
        try {
            ManagedClass managed =
                    new ManagedClass(embeddable, AttributeScan.accessOfEmbeddable(embeddable, path.attribute()));
            return new Site.Nested(path, managed, sites(managed, type, start, overrides.then(embeddable), inId));
        } finally {
            around.pop();
        }
    }

    private @Nullable Site key(AttributePath path, ResolvableType owner, Overrides overrides) {
        JavaAttribute attribute = path.attribute();
        if (!Map.class.isAssignableFrom(attribute.rawType())) {
            return null;
        }
        ResolvableType type = attribute.keyIn(owner);
        if (type.toClass().isAnnotationPresent(Entity.class)) {
            List<JoinColumn> none = List.of();
            return new Site.ToOne(
                    path, new Site.Relation(type.toClass(), Set.of(), false, true, null, none, null), false, false);
        } else if (type.toClass().isAnnotationPresent(Embeddable.class)) {
            return nested(path, null, type, overrides.within("key"), false);
        }
        MapKeyColumn column = attribute.find(MapKeyColumn.class);
        MapKeyEnumerated enumerated = attribute.find(MapKeyEnumerated.class);
        MapKeyTemporal temporal = attribute.find(MapKeyTemporal.class);
        ColumnDeclaration declared = new ColumnDeclaration(
                "A key of " + path,
                type,
                column == null ? null : ColumnDeclaration.asColumn(column),
                null,
                overrides.converts().get("key"),
                enumerated == null ? null : enumerated.value(),
                temporal == null ? null : temporal.value(),
                true,
                false);
        ColumnName name = ColumnName.of(column == null ? "" : column.name(), attribute.name() + "_key");
        return new Site.Basic(path, name, declared, types.mapper(declared), true, true);
    }

    @SuppressWarnings("unchecked")
    private static CollectionForm form(AttributePath path, ResolvableType owner) {
        JavaAttribute attribute = path.attribute();
        Class<?> type = attribute.typeIn(owner).toClass();
        if (!CONTAINERS.contains(type) && !(type.isArray() && attribute.has(ElementCollection.class))) {
            throw new MappingException(path + " is a " + type.getSimpleName()
                    + ". Declare it as a Collection, a List, a Set, a SortedSet, a Map or a SortedMap.");
        }
        Map<String, @Nullable Object> sort = VendorAnnotations.hibernate(attribute.annotations(), "SortComparator");
        Comparator<Object> sorting = sort != null && sort.get("value") instanceof Class<?> comparator
                ? (Comparator<Object>) BeanUtils.instantiateClass(comparator)
                : null;
        if (sort != null || VendorAnnotations.hibernate(attribute.annotations(), "SortNatural") != null) {
            type = type == Set.class ? SortedSet.class : type == Map.class ? SortedMap.class : type;
        }
        return new CollectionForm(
                type, sorting, attribute.has(OrderColumn.class) && (type == List.class || type.isArray()));
    }

    private static Site.Relation relation(AttributePath path, ResolvableType target, Overrides overrides) {
        JavaAttribute attribute = path.attribute();
        if (!target.toClass().isAnnotationPresent(Entity.class)) {
            throw new MappingException(
                    path + " is an association to " + target.toClass().getName()
                            + ", which is not an entity. Mark that class @Entity, or name one as the targetEntity.");
        } else if (attribute.has(PrimaryKeyJoinColumn.class)
                && !attribute.has(MapsId.class)
                && attribute.all(OneToOne.class).stream()
                        .allMatch(one -> one.mappedBy().isEmpty())) {
            throw new MappingException(
                    path + " is joined by @PrimaryKeyJoinColumn, which lets it lead to an entity that"
                            + " does not exist. Use @MapsId on the side that depends on the other, and mappedBy on the other.");
        }
        Map<String, @Nullable Object> stated = Stream.of(
                        ManyToOne.class, OneToOne.class, OneToMany.class, ManyToMany.class)
                .flatMap(kind -> Stream.ofNullable(attribute.find(kind)))
                .map(AnnotationUtils::getAnnotationAttributes)
                .findFirst()
                .orElseThrow();
        Set<CascadeType> cascades = EnumSet.noneOf(CascadeType.class);
        for (CascadeType each : (CascadeType[]) Objects.requireNonNull(stated.get("cascade"))) {
            cascades.addAll(each == CascadeType.ALL ? EnumSet.allOf(CascadeType.class) : Set.of(each));
        }
        boolean orphanRemoval = Objects.equals(stated.get("orphanRemoval"), true);
        if (orphanRemoval) {
            cascades.add(CascadeType.REMOVE);
        }
        AssociationOverride override = overrides.associations().get("");
        return new Site.Relation(
                target.toClass(),
                cascades,
                orphanRemoval,
                stated.get("fetch") == FetchType.EAGER,
                stated.get("mappedBy") instanceof String name && !name.isEmpty() ? name : null,
                override != null && override.joinColumns().length > 0
                        ? List.of(override.joinColumns())
                        : attribute.all(JoinColumn.class),
                override != null && !override.joinTable().name().isEmpty()
                        ? override.joinTable()
                        : attribute.find(JoinTable.class));
    }
}
