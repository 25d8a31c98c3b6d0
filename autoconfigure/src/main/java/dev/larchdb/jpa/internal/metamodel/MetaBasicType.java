package dev.larchdb.jpa.internal.metamodel;

import jakarta.persistence.metamodel.BasicType;

record MetaBasicType<X>(Class<X> type) implements BasicType<X> {
    @Override
    public PersistenceType getPersistenceType() {
        return PersistenceType.BASIC;
    }

    @Override
    public Class<X> getJavaType() {
        return type;
    }
}
