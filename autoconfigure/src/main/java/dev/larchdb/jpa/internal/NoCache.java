package dev.larchdb.jpa.internal;

import jakarta.persistence.Cache;

/** Larch keeps its pages in memory, and has no cache of entities that could go stale. */
final class NoCache implements Cache {
    @Override
    public boolean contains(Class<?> type, Object id) {
        return false;
    }

    @Override
    public void evict(Class<?> type, Object id) {}

    @Override
    public void evict(Class<?> type) {}

    @Override
    public void evictAll() {}

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrapping.among(type, this);
    }
}
