package dev.larchdb.jpa.internal.collection;

import java.util.Comparator;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("JdkObsolete") // It is the type that attributes are declared with.
final class LazySortedSet extends LazySet implements SortedSet<Object> {
    private static final long serialVersionUID = 1L;

    LazySortedSet(CollectionState state) {
        super(state);
    }

    @Override
    public @Nullable Comparator<? super Object> comparator() {
        return sorted().comparator();
    }

    @Override
    public SortedSet<Object> subSet(Object from, Object to) {
        return sorted().subSet(from, to);
    }

    @Override
    public SortedSet<Object> headSet(Object to) {
        return sorted().headSet(to);
    }

    @Override
    public SortedSet<Object> tailSet(Object from) {
        return sorted().tailSet(from);
    }

    @Override
    public Object first() {
        return sorted().first();
    }

    @Override
    public Object last() {
        return sorted().last();
    }

    @SuppressWarnings("unchecked")
    private SortedSet<Object> sorted() {
        return (SortedSet<Object>) contents();
    }
}
