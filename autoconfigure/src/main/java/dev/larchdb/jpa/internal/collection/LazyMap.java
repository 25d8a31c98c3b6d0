package dev.larchdb.jpa.internal.collection;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

class LazyMap extends AbstractMap<Object, Object> implements LazyContainer {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable CollectionState state;

    LazyMap(CollectionState state) {
        this.state = state;
    }

    @Override
    public @Nullable CollectionState state() {
        return state;
    }

    @Override
    public Set<Map.Entry<Object, Object>> entrySet() {
        return map().entrySet();
    }

    @Override
    public Set<Object> keySet() {
        return map().keySet();
    }

    @Override
    public Collection<Object> values() {
        return map().values();
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return map().containsKey(key);
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
        return map().get(key);
    }

    @Override
    public @Nullable Object put(Object key, Object member) {
        return map().put(key, member);
    }

    @Override
    public @Nullable Object remove(@Nullable Object key) {
        return map().remove(key);
    }

    @SuppressWarnings("unchecked")
    private Map<Object, Object> map() {
        return (Map<Object, Object>) contents();
    }

    Object writeReplace() {
        return serialForm();
    }
}
