package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.model.LinkParts;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import dev.larchdb.jpa.internal.layout.ForeignKey;
import dev.larchdb.jpa.internal.layout.KeyColumn;
import dev.larchdb.jpa.internal.layout.Layouts;
import dev.larchdb.jpa.internal.layout.OrderByKeys;
import dev.larchdb.jpa.internal.layout.SharedColumns;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.layout.TableIndexes;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyJoinColumn;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Makes the links and slots of an entity's associations. */
final class LinkSlots {
    private static final Pattern ON_DELETE = Pattern.compile("(?i)\\bon\\s+delete\\s+(?:(cascade)|set\\s+null)\\b");

    private final EntityLayout layout;
    private final Layouts layouts;
    private final SharedColumns columns;
    private final Slots slots;
    private final ValueSlots values;

    LinkSlots(EntityLayout layout, Layouts layouts, Slots slots, ValueSlots values) {
        this.layout = layout;
        this.layouts = layouts;
        this.columns = new SharedColumns(layout);
        this.slots = slots;
        this.values = values;
    }

    void addForeignKey(ForeignKey key) {
        Site.ToOne site = key.association();
        Accessor accessor = site == null ? slots.hidden(key.name()) : slots.place(site);
        Map<KeyColumn, Function<Object, @Nullable Object>> sources = new HashMap<>();
        boolean insertable = true;
        boolean updatable = !key.identifies();
        boolean nullable = (site == null || site.optional())
                && !key.identifies()
                && key.columns().stream().anyMatch(KeyColumn::nullable);
        for (KeyColumn column : key.columns()) {
            SharedColumns.Home home = columns.sourceOf(key, column);
            if (home instanceof SharedColumns.InValue value) {
                Site.Basic writer = value.site();
                sources.put(
                        column, entity -> writer.mapper().encode(writer.path().get(entity), false));
                boolean alone = key.columns().size() == 1;
                insertable &= writer.insertable();
                updatable &= writer.updatable() || !alone;
                nullable &= writer.mapper().limits().nullable() || !alone;
            } else if (home instanceof SharedColumns.InId id) {
                sources.put(column, entity -> id.column().valueIn(layout.id.storedId(entity)));
            } else if (home instanceof SharedColumns.InLink link) {
                sources.put(column, entity -> link.column().valueIn(targetId(link.key(), entity)));
                insertable &= link.column().insertable() || key.identifies();
                updatable &= link.column().updatable();
            }
        }
        boolean written = sources.size() == key.columns().size();
        Function<Object, @Nullable Object> source = !written || key.writesItself()
                ? null
                : entity -> KeyColumn.compose(
                        key.columns(),
                        column -> Objects.requireNonNull(sources.get(column)).apply(entity));
        DeleteRule rule = deleteRule(key, source != null);
        Set<LinkParts.Trait> traits = EnumSet.noneOf(LinkParts.Trait.class);
        if (site == null) {
            traits.add(LinkParts.Trait.LAZY);
        }
        if (!nullable && rule != DeleteRule.UNLINK) {
            traits.add(LinkParts.Trait.REQUIRED);
        }
        DeleteRule stored = !nullable && rule == DeleteRule.REFUSE ? DeleteRule.UNLINK : rule;
        slots.links.add(new LinkParts(accessor, key.target(), null, traits, stored));
        slots.toOne.add(new ToOneSlot(
                accessor,
                key.target(),
                site,
                source,
                written,
                insertable,
                updatable,
                nullable,
                key.identifies(),
                rule));
    }

    void addInverse(Site.ToOne site) {
        Class<?> target = site.relation().target();
        Accessor accessor = slots.place(site);
        String link = layouts.mappedBy(site, site.relation()).flatName();
        slots.links.add(new LinkParts(accessor, target, link, Set.of(LinkParts.Trait.NARROWED), DeleteRule.UNLINK));
        slots.toOne.add(
                new ToOneSlot(accessor, target, site, null, false, false, false, true, false, DeleteRule.UNLINK));
    }

    void addCollection(Site.ToMany site) {
        Site.Relation relation = site.relation();
        String ofMembers = layouts.linkOfMembers(layout, site);
        Accessor accessor = slots.place(site);
        Set<LinkParts.Trait> traits = EnumSet.of(LinkParts.Trait.MANY);
        List<List<String>> unique = relation.joinTable() == null
                ? List.of()
                : TableIndexes.unique(
                        relation.joinTable().uniqueConstraints(),
                        relation.joinTable().indexes());
        if (ofMembers != null) {
            traits.add(LinkParts.Trait.NARROWED);
        } else {
            if (!site.form().isSet()) {
                traits.add(LinkParts.Trait.LIST);
            }
            if (site.oneToMany() || hasUniqueMembers(site, unique)) {
                traits.add(LinkParts.Trait.EXCLUSIVE);
            }
            if (!unlinksOnDelete(site)) {
                traits.add(LinkParts.Trait.REQUIRED);
            }
        }
        slots.links.add(new LinkParts(accessor, relation.target(), ofMembers, traits, DeleteRule.UNLINK));
        Accessor positions =
                ofMembers != null && site.form().indexed() ? slots.hidden(site.flatName() + "_order") : null;
        if (positions != null) {
            slots.links.add(new LinkParts(
                    positions,
                    relation.target(),
                    null,
                    Set.of(LinkParts.Trait.MANY, LinkParts.Trait.LIST),
                    DeleteRule.UNLINK));
        }
        Function<Object, @Nullable Object> keyOf = site.form().isMap() ? keyOf(site, ofMembers != null) : null;
        boolean written = relation.mappedBy() == null
                && relation.joinColumns().stream().allMatch(join -> join.insertable() || join.updatable());
        slots.toMany.add(new ToManySlot(
                accessor,
                site,
                written,
                OrderByKeys.of(site, layouts),
                positions,
                keyOf,
                keyOf == null && site.key() != null ? values.keysOf(site, site.key()) : null,
                ofMembers == null && (site.oneToMany() || !unique.isEmpty())));
    }

    /** Returns how a member tells its own key, or null if the keys are stored beside the members. */
    private @Nullable Function<Object, @Nullable Object> keyOf(Site.ToMany site, boolean membersHoldColumns) {
        EntityLayout members = layouts.of(site.relation().target());
        MapKey stated = site.path().attribute().find(MapKey.class);
        if (stated != null) {
            Site named = stated.name().isEmpty() ? null : members.site(stated.name());
            if (named == null && !stated.name().isEmpty()) {
                throw new MappingException(site.path() + " is keyed by \"" + stated.name() + "\", but "
                        + members.type().getSimpleName() + " has no such attribute.");
            }
            return named == null ? members.id::javaId : named.path()::get;
        } else if (membersHoldColumns && site.key() instanceof Site.Basic key) {
            Site.Basic column = key.column().among(members.all(Site.Basic.class), Site.Basic::column);
            if (column != null && column.isReadOnly()) {
                throw new MappingException(column.path() + " is written only through the keys of " + site.path()
                        + ". Let the attribute write its column, and use @MapKey.");
            }
            return column == null
                    ? null
                    : member -> key.mapper()
                            .readNullable(column.mapper().encode(column.path().get(member), false));
        }
        for (MapKeyJoinColumn join : membersHoldColumns
                ? site.path().attribute().all(MapKeyJoinColumn.class)
                : List.<MapKeyJoinColumn>of()) {
            for (ForeignKey key : members.foreignKeys) {
                if (key.association() != null && key.column(ColumnName.of(join.name())) != null) {
                    return key.association().path()::get;
                }
            }
        }
        return null;
    }

    private @Nullable Object targetId(ForeignKey key, Object entity) {
        Object target = Objects.requireNonNull(key.association()).path().get(entity);
        return target == null ? null : layouts.of(key.target()).id.storedId(target);
    }

    private DeleteRule deleteRule(ForeignKey key, boolean fromColumns) {
        List<Site> sides = new ArrayList<>(Stream.ofNullable(key.association()).toList());
        sides.addAll(otherSides(key.target(), key.name()));
        for (Site side : sides) {
            String action = VendorAnnotations.hibernate(side.path().attribute().annotations(), "OnDelete", "action");
            if ("CASCADE".equals(action) || "SET_NULL".equals(action)) {
                return "CASCADE".equals(action) ? DeleteRule.CASCADE : DeleteRule.UNLINK;
            }
            for (JoinColumn join : side.path().attribute().all(JoinColumn.class)) {
                Matcher rule = ON_DELETE.matcher(join.foreignKey().foreignKeyDefinition() + " "
                        + join.foreignKey().options());
                if (rule.find()) {
                    return rule.group(1) != null ? DeleteRule.CASCADE : DeleteRule.UNLINK;
                }
            }
            boolean unconstrained = side.path().attribute().all(JoinColumn.class).stream()
                    .anyMatch(join -> join.foreignKey().value() == ConstraintMode.NO_CONSTRAINT);
            if (unconstrained && fromColumns) {
                throw new MappingException(
                        side.path() + " has no foreign key, so its column may hold the id of a missing entity,"
                                + " which a link cannot. Allow the foreign key, or keep the basic attribute alone.");
            } else if (unconstrained) {
                return DeleteRule.UNLINK;
            }
        }
        return DeleteRule.REFUSE;
    }

    private boolean unlinksOnDelete(Site.ToMany site) {
        return Stream.concat(Stream.of(site), otherSides(site.relation().target(), site.flatName()).stream())
                .anyMatch(side -> "CASCADE"
                        .equals(VendorAnnotations.hibernate(
                                side.path().attribute().annotations(), "OnDelete", "action")));
    }

    /** Returns the attributes of a link's target that read it backwards. */
    private List<Site> otherSides(Class<?> target, String link) {
        EntityLayout other = layouts.of(target);
        return other.all(Site.class).stream()
                .filter(side -> side instanceof Site.ToMany many
                        ? leadsHere(many.relation()) && link.equals(layouts.linkOfMembers(other, many))
                        : side instanceof Site.ToOne one
                                && leadsHere(one.relation())
                                && link.equals(one.relation().mappedBy()))
                .toList();
    }

    private boolean leadsHere(Site.Relation relation) {
        return relation.target().isAssignableFrom(layout.type());
    }

    private static boolean hasUniqueMembers(Site.ToMany site, List<List<String>> constraints) {
        JoinTable table = site.relation().joinTable();
        List<JoinColumn> members = table == null ? List.of() : List.of(table.inverseJoinColumns());
        return members.stream()
                .anyMatch(join -> join.unique()
                        || constraints.stream()
                                .anyMatch(names ->
                                        names.size() == 1 && names.get(0).equalsIgnoreCase(join.name())));
    }
}
