package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.declaration.ManagedClass;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One entity class, with all that it inherits. */
public final class EntityLayout {
    public final ManagedClass managed;
    public final @Nullable EntityLayout parent;
    public final List<Site> sites;
    public final IdLayout id;

    /** Those of its associations, and those that other entities' collections give it. */
    public final List<ForeignKey> foreignKeys = new ArrayList<>();

    private final Map<String, Site> byPath = new HashMap<>();

    EntityLayout(ManagedClass managed, @Nullable EntityLayout parent, List<Site> sites, IdLayout id) {
        this.managed = managed;
        this.parent = parent;
        this.sites = sites;
        this.id = id;
        Site.find(sites, Site.class).forEach(site -> byPath.put(site.path().dotted(), site));
    }

    public Class<?> type() {
        return managed.type();
    }

    public <S extends Site> List<S> all(Class<S> kind) {
        return Site.find(sites, kind);
    }

    /** Returns the basic attributes that are no part of the id. */
    public List<Site.Basic> values() {
        return all(Site.Basic.class).stream()
                .filter(site -> !site.path().first().isId())
                .toList();
    }

    public @Nullable Site site(String dotted) {
        return byPath.get(dotted);
    }

    /** Returns the highest entity of the hierarchy that has an attribute. */
    public EntityLayout declaring(Site site) {
        return parent != null && parent.site(site.path().dotted()) != null ? parent.declaring(site) : this;
    }

    /** Returns the highest entity of the hierarchy that has a foreign key. */
    public EntityLayout declaring(ForeignKey key) {
        return parent != null && parent.foreignKey(key.name()) != null ? parent.declaring(key) : this;
    }

    public @Nullable ForeignKey foreignKey(String name) {
        return foreignKeys.stream()
                .filter(key -> key.name().equals(name))
                .findFirst()
                .orElse(null);
    }

    public EntityLayout root() {
        return parent == null ? this : parent.root();
    }
}
