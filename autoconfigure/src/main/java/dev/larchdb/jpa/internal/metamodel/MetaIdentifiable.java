package dev.larchdb.jpa.internal.metamodel;

import dev.larchdb.jpa.internal.declaration.AttributeScan;
import jakarta.persistence.IdClass;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.IdentifiableType;
import jakarta.persistence.metamodel.MappedSuperclassType;
import jakarta.persistence.metamodel.SingularAttribute;
import jakarta.persistence.metamodel.Type;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An entity or a mapped superclass. */
@SuppressWarnings("unchecked")
abstract class MetaIdentifiable<X> extends MetaType<X> implements IdentifiableType<X> {
    static final class OfEntity<X> extends MetaIdentifiable<X> implements EntityType<X> {
        OfEntity(Class<X> type, @Nullable IdentifiableType<? super X> supertype) {
            super(type, supertype);
        }

        @Override
        public String getName() {
            return AttributeScan.entityName(getJavaType());
        }

        @Override
        public PersistenceType getPersistenceType() {
            return PersistenceType.ENTITY;
        }

        @Override
        public BindableType getBindableType() {
            return BindableType.ENTITY_TYPE;
        }

        @Override
        public Class<X> getBindableJavaType() {
            return getJavaType();
        }
    }

    static final class OfSuperclass<X> extends MetaIdentifiable<X> implements MappedSuperclassType<X> {
        OfSuperclass(Class<X> type, @Nullable IdentifiableType<? super X> supertype) {
            super(type, supertype);
        }

        @Override
        public PersistenceType getPersistenceType() {
            return PersistenceType.MAPPED_SUPERCLASS;
        }
    }

    private final @Nullable IdentifiableType<? super X> supertype;
    private final @Nullable Class<?> idClass;

    private MetaIdentifiable(Class<X> type, @Nullable IdentifiableType<? super X> supertype) {
        super(type);
        IdClass stated = type.getAnnotation(IdClass.class);
        this.supertype = supertype;
        this.idClass =
                stated != null ? stated.value() : supertype instanceof MetaIdentifiable<?> above ? above.idClass : null;
    }

    @Override
    public @Nullable IdentifiableType<? super X> getSupertype() {
        return supertype;
    }

    @Override
    public <Y> SingularAttribute<? super X, Y> getId(Class<Y> type) {
        return (SingularAttribute<? super X, Y>)
                only(getSingularAttributes(), each -> each.isId() && idClass == null, "single id", type);
    }

    @Override
    public <Y> SingularAttribute<X, Y> getDeclaredId(Class<Y> type) {
        return (SingularAttribute<X, Y>) only(
                getDeclaredSingularAttributes(), each -> each.isId() && idClass == null, "single id of its own", type);
    }

    @Override
    public <Y> SingularAttribute<? super X, Y> getVersion(Class<Y> type) {
        return (SingularAttribute<? super X, Y>)
                only(getSingularAttributes(), SingularAttribute::isVersion, "version", type);
    }

    @Override
    public <Y> SingularAttribute<X, Y> getDeclaredVersion(Class<Y> type) {
        return (SingularAttribute<X, Y>)
                only(getDeclaredSingularAttributes(), SingularAttribute::isVersion, "version of its own", type);
    }

    @Override
    public boolean hasSingleIdAttribute() {
        return idClass == null && !ids().isEmpty();
    }

    @Override
    public boolean hasVersionAttribute() {
        return getSingularAttributes().stream().anyMatch(SingularAttribute::isVersion);
    }

    @Override
    public Set<SingularAttribute<? super X, ?>> getIdClassAttributes() {
        if (idClass == null && hasSingleIdAttribute()) {
            throw new IllegalArgumentException(getJavaType().getName() + " has no @IdClass.");
        }
        return ids();
    }

    @Override
    public @Nullable Type<?> getIdType() {
        if (idClass != null) {
            return new MetaBasicType<>(idClass);
        }
        Type<?> own = ids().stream()
                .findFirst()
                .<Type<?>>map(SingularAttribute::getType)
                .orElse(null);
        return own instanceof IdentifiableType<?> parent ? parent.getIdType() : own;
    }

    private Set<SingularAttribute<? super X, ?>> ids() {
        Set<SingularAttribute<? super X, ?>> ids = getSingularAttributes();
        ids.removeIf(each -> !each.isId());
        return ids;
    }

    private SingularAttribute<?, ?> only(
            Set<? extends SingularAttribute<?, ?>> attributes,
            Predicate<SingularAttribute<?, ?>> role,
            String name,
            Class<?> type) {
        return attributes.stream()
                .filter(each -> role.test(each) && (suits(type, each.getJavaType()) || each.isAssociation()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(getJavaType().getSimpleName() + " has no " + name
                        + " of the type " + type.getSimpleName() + "."));
    }
}
