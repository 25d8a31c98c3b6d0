package dev.larchdb.jpa.internal.criteria;

import jakarta.persistence.criteria.Path;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import jakarta.persistence.metamodel.Type;
import org.jspecify.annotations.Nullable;

/** All entities of a type. */
final class RootEntry<X> extends FromEntry<X, X> implements Root<X> {
    RootEntry(Metamodel metamodel, Class<X> entity) {
        super(metamodel, metamodel.entity(entity), null);
    }

    private RootEntry(Metamodel metamodel, Type<?> type, View view) {
        super(metamodel, type, view);
    }

    @Override
    <T> FromEntry<?, T> viewed(Type<?> seenAs, View view) {
        return new RootEntry<>(metamodel(), seenAs, view);
    }

    @Override
    @SuppressWarnings("unchecked") // It was made for that class.
    public EntityType<X> getModel() {
        return (EntityType<X>) entryType();
    }

    @Override
    public @Nullable Path<?> getParentPath() {
        return null;
    }
}
