package dev.larchdb.jpa.internal.collection;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A list or a bag. As in Hibernate, a bag is equal only to itself, so entities that hash all their attributes do not
 * follow a two-way association round and round.
 */
final class LazyList extends AbstractList<Object> implements LazyContainer, RandomAccess {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable CollectionState state;

    LazyList(CollectionState state) {
        this.state = state;
    }

    @Override
    public @Nullable CollectionState state() {
        return state;
    }

    @Override
    public int size() {
        return list().size();
    }

    @Override
    public Object get(int index) {
        return list().get(index);
    }

    @Override
    public Object set(int index, Object member) {
        return list().set(index, member);
    }

    @Override
    public boolean add(Object member) {
        return (state != null && state.queue(member)) || list().add(member);
    }

    @Override
    public void add(int index, Object member) {
        list().add(index, member);
    }

    @Override
    public Object remove(int index) {
        return list().remove(index);
    }

    @Override
    public boolean removeIf(Predicate<? super Object> test) {
        return list().removeIf(test);
    }

    @Override
    public void clear() {
        list().clear();
    }

    @Override
    public Iterator<Object> iterator() {
        return list().iterator();
    }

    @Override
    public ListIterator<Object> listIterator(int index) {
        return list().listIterator(index);
    }

    @Override
    public Object[] toArray() {
        return list().toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (isIndexed() && super.equals(other));
    }

    @Override
    public int hashCode() {
        return isIndexed() ? list().hashCode() : System.identityHashCode(this);
    }

    private boolean isIndexed() {
        return state != null && state.slot.form().indexed();
    }

    @SuppressWarnings("unchecked")
    private List<Object> list() {
        return (List<Object>) contents();
    }

    Object writeReplace() {
        return serialForm();
    }
}
