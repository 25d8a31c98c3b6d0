package dev.larchdb.jpa.internal.collection;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

class LazySet extends AbstractSet<Object> implements LazyContainer {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable CollectionState state;

    LazySet(CollectionState state) {
        this.state = state;
    }

    @Override
    public @Nullable CollectionState state() {
        return state;
    }

    @Override
    public int size() {
        return set().size();
    }

    @Override
    public Iterator<Object> iterator() {
        return set().iterator();
    }

    @Override
    public boolean contains(@Nullable Object member) {
        return set().contains(member);
    }

    @Override
    public boolean add(Object member) {
        return set().add(member);
    }

    @Override
    public boolean remove(@Nullable Object member) {
        return set().remove(member);
    }

    @Override
    public void clear() {
        set().clear();
    }

    @SuppressWarnings("unchecked")
    private Set<Object> set() {
        return (Set<Object>) contents();
    }

    Object writeReplace() {
        return serialForm();
    }
}
