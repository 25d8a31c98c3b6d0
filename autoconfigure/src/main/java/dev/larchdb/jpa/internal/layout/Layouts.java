package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.BasicTypes;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.ManagedClass;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.Entity;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** The layouts of all entities of a persistence unit, with each collection tied to the link that stores it. */
public final class Layouts {
    private final Map<Class<?>, EntityLayout> byClass = new LinkedHashMap<>();
    private final Set<Class<?>> reading = new HashSet<>();
    private final Map<Class<?>, MappingException> refused = new HashMap<>();
    private final SiteReader reader;

    /** Reads some entities and all that they lead to. Those that are refused are noted and left out. */
    public Layouts(Collection<Class<?>> entities, BasicTypes types, Obstacles obstacles) {
        this.reader = new SiteReader(types, obstacles);
        Set<Class<?>> met = new HashSet<>(entities);
        for (Deque<Class<?>> queue = new ArrayDeque<>(entities); !queue.isEmpty(); ) {
            Class<?> next = queue.remove();
            obstacles.attempt(() -> targetsOf(of(next).sites).filter(met::add).forEach(queue::add));
        }
        for (EntityLayout layout : all()) {
            layout.all(Site.ToOne.class).forEach(site -> obstacles.attempt(() -> addForeignKey(layout, site)));
        }
        for (EntityLayout layout : all()) {
            layout.all(Site.ToMany.class).forEach(site -> obstacles.attempt(() -> linkOfMembers(layout, site)));
        }
    }

    /** Returns the layouts, with each parent before its children. */
    public List<EntityLayout> all() {
        return List.copyOf(byClass.values());
    }

    public EntityLayout of(Class<?> entity) {
        EntityLayout known = byClass.get(entity);
        if (known != null) {
            return known;
        } else if (refused.containsKey(entity)) {
            throw refused.get(entity);
        } else if (!reading.add(entity)) {
            throw new MappingException("The id of " + entity.getSimpleName()
                    + " is derived from itself. Give one of the" + " entities in that cycle an id of its own.");
        }
        try {
            EntityLayout layout = read(entity);
            byClass.put(entity, layout);
            return layout;
        } catch (MappingException e) {
            refused.put(entity, e);
            throw e;
        }
    }

    /**
     * Returns the name of the link in a collection's members that leads to its owner, or null if the collection is a link
     * itself. Join columns that the members do not map become a foreign key of theirs.
     */
    public @Nullable String linkOfMembers(EntityLayout layout, Site.ToMany site) {
        Site.Relation relation = site.relation();
        EntityLayout members = of(relation.target());
        EntityLayout owner = layout.declaring(site);
        List<KeyColumn> columns;
        if (relation.mappedBy() != null) {
            Site named = mappedBy(site, relation);
            if (!(named instanceof Site.Basic basic)) {
                return named.flatName();
            }
            columns = List.of(new KeyColumn(basic.column(), List.of(), false, false, true));
        } else if (site.oneToMany() && !relation.joinColumns().isEmpty() && relation.joinTable() == null) {
            columns = KeyColumn.joining(
                    owner.id.columns,
                    relation.joinColumns(),
                    site.path().attribute().name());
        } else {
            return null;
        }
        for (ForeignKey key : members.foreignKeys) {
            if (key.hasColumns(columns) && key.target().isAssignableFrom(owner.type())) {
                return key.name();
            }
        }
        String name = columns.get(0).name().name();
        ForeignKey key =
                new ForeignKey(members.site(name) == null ? name : name + "_link", owner.type(), columns, null);
        all().stream()
                .filter(each -> members.type().isAssignableFrom(each.type()))
                .forEach(each -> each.foreignKeys.add(key));
        return key.name();
    }

    /** Returns the attribute of the target that an inverse association names. */
    public Site mappedBy(Site inverse, Site.Relation relation) {
        Site named = of(relation.target()).site(Objects.requireNonNull(relation.mappedBy()));
        if (named == null) {
            throw new MappingException(inverse.path() + " is mapped by \"" + relation.mappedBy() + "\", but "
                    + relation.target().getSimpleName() + " has no such attribute. Name the one that leads back.");
        }
        return named;
    }

    private EntityLayout read(Class<?> entity) {
        if (entity.isRecord() || entity.isInterface()) {
            throw new MappingException(entity.getSimpleName() + " cannot be a JPA entity, as it is no ordinary class.");
        }
        EntityLayout parent = null;
        for (Class<?> above : AttributeScan.lineage(entity)) {
            parent = above != entity && above.isAnnotationPresent(Entity.class) ? of(above) : parent;
        }
        ManagedClass managed = new ManagedClass(entity, AttributeScan.accessOfEntity(entity));
        List<Site> sites = reader.ofEntity(managed);
        return new EntityLayout(
                managed, parent, sites, parent != null ? parent.id : new IdLayout(entity, sites, type -> of(type).id));
    }

    private void addForeignKey(EntityLayout layout, Site.ToOne site) {
        Class<?> target = site.relation().target();
        if (site.relation().mappedBy() == null) {
            layout.foreignKeys.add(
                    new ForeignKey(site.flatName(), target, of(target).id.joinColumns(site), site));
        }
    }

    private static Stream<Class<?>> targetsOf(List<Site> sites) {
        return Site.find(sites, Site.class).stream().flatMap(site -> {
            if (site instanceof Site.ToOne one) {
                return Stream.of(one.relation().target());
            } else if (site instanceof Site.ToMany many) {
                return Stream.concat(
                        Stream.of(many.relation().target()),
                        targetsOf(Stream.ofNullable(many.key()).toList()));
            }
            return site instanceof Site.Elements elements
                    ? targetsOf(Stream.concat(Stream.ofNullable(elements.key()), Stream.of(elements.element()))
                            .toList())
                    : Stream.empty();
        });
    }
}
