package dev.larchdb.jpa.internal.metamodel;

import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import jakarta.persistence.metamodel.Attribute;
import jakarta.persistence.metamodel.CollectionAttribute;
import jakarta.persistence.metamodel.ListAttribute;
import jakarta.persistence.metamodel.ManagedType;
import jakarta.persistence.metamodel.MapAttribute;
import jakarta.persistence.metamodel.PluralAttribute;
import jakarta.persistence.metamodel.SetAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** A collection-valued attribute, with a subclass for each of the standard's four interfaces. */
abstract class MetaPlural<X, C, E> extends MetaAttribute<X, C> implements PluralAttribute<X, C, E> {
    private record Origin<X>(
            JavaAttribute declared,
            ResolvableType owner,
            ManagedType<X> declaring,
            Function<Class<?>, @Nullable ManagedType<?>> types) {}

    private static final class OfCollection<X, E> extends MetaPlural<X, Collection<E>, E>
            implements CollectionAttribute<X, E> {
        OfCollection(Origin<X> origin) {
            super(origin, CollectionType.COLLECTION);
        }
    }

    private static final class OfSet<X, E> extends MetaPlural<X, Set<E>, E> implements SetAttribute<X, E> {
        OfSet(Origin<X> origin) {
            super(origin, CollectionType.SET);
        }
    }

    private static final class OfList<X, E> extends MetaPlural<X, List<E>, E> implements ListAttribute<X, E> {
        OfList(Origin<X> origin) {
            super(origin, CollectionType.LIST);
        }
    }

    private static final class OfMap<X, K, V> extends MetaPlural<X, Map<K, V>, V> implements MapAttribute<X, K, V> {
        OfMap(Origin<X> origin) {
            super(origin, CollectionType.MAP);
        }

        @Override
        @SuppressWarnings("unchecked")
        public Class<K> getKeyJavaType() {
            return (Class<K>) declared.keyIn(owner).toClass();
        }

        @Override
        public Type<K> getKeyType() {
            return typeOf(getKeyJavaType());
        }
    }

    private final CollectionType container;

    private MetaPlural(Origin<X> origin, CollectionType container) {
        super(origin.declared(), origin.owner(), origin.declaring(), origin.types());
        this.container = container;
    }

    static <X> Attribute<X, ?> of(
            JavaAttribute declared,
            ResolvableType owner,
            ManagedType<X> declaring,
            Function<Class<?>, @Nullable ManagedType<?>> types) {
        Origin<X> origin = new Origin<>(declared, owner, declaring, types);
        Class<?> type = declared.rawType();
        if (Map.class.isAssignableFrom(type)) {
            return new OfMap<>(origin);
        } else if (Set.class.isAssignableFrom(type)) {
            return new OfSet<>(origin);
        }
        return type == Collection.class ? new OfCollection<>(origin) : new OfList<>(origin);
    }

    @Override
    public CollectionType getCollectionType() {
        return container;
    }

    @Override
    public Type<E> getElementType() {
        return typeOf(getBindableJavaType());
    }

    @Override
    public boolean isCollection() {
        return true;
    }

    @Override
    public BindableType getBindableType() {
        return BindableType.PLURAL_ATTRIBUTE;
    }

    @Override
    public Class<E> getBindableJavaType() {
        return elementClass();
    }
}
