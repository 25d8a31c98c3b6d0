package dev.larchdb.jpa.internal;

import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.collection.LazyContainer;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import jakarta.persistence.PersistenceUnitUtil;
import jakarta.persistence.metamodel.Attribute;
import org.jspecify.annotations.Nullable;

/** Answers questions about the entities of one persistence unit. There are no proxies, so only a collection can be unloaded. */
record EntityInspector(EntityMappings mappings) implements PersistenceUnitUtil {
    @Override
    public boolean isLoaded(Object entity, String attribute) {
        return CollectionState.isLoaded(value(entity, attribute));
    }

    @Override
    public <E> boolean isLoaded(E entity, Attribute<? super E, ?> attribute) {
        return isLoaded(entity, attribute.getName());
    }

    @Override
    public boolean isLoaded(Object entity) {
        return CollectionState.isLoaded(entity);
    }

    @Override
    public void load(Object entity, String attribute) {
        if (value(entity, attribute) instanceof LazyContainer lazy) {
            lazy.contents();
        }
    }

    @Override
    public <E> void load(E entity, Attribute<? super E, ?> attribute) {
        load(entity, attribute.getName());
    }

    @Override
    public void load(Object entity) {
        mappings.ofObject(entity);
    }

    @Override
    public boolean isInstance(Object entity, Class<?> type) {
        return type.isInstance(entity);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> Class<? extends T> getClass(T entity) {
        return (Class<? extends T>) mappings.ofObject(entity).type();
    }

    @Override
    public @Nullable Object getIdentifier(Object entity) {
        return mappings.ofObject(entity).id.javaId(entity);
    }

    @Override
    public @Nullable Object getVersion(Object entity) {
        VersionSlot version = mappings.ofObject(entity).version;
        return version == null ? null : version.accessor().get(entity);
    }

    private @Nullable Object value(Object entity, String attribute) {
        Site site = mappings.ofObject(entity).layout.site(attribute);
        if (site == null) {
            throw new IllegalArgumentException(
                    entity.getClass().getSimpleName() + " has no attribute \"" + attribute + "\".");
        }
        return site.path().get(entity);
    }
}
