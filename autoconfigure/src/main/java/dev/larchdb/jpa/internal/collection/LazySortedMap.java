package dev.larchdb.jpa.internal.collection;

import java.util.Comparator;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("JdkObsolete") // It is the type that attributes are declared with.
final class LazySortedMap extends LazyMap implements SortedMap<Object, Object> {
    private static final long serialVersionUID = 1L;

    LazySortedMap(CollectionState state) {
        super(state);
    }

    @Override
    public @Nullable Comparator<? super Object> comparator() {
        return sorted().comparator();
    }

    @Override
    public SortedMap<Object, Object> subMap(Object from, Object to) {
        return sorted().subMap(from, to);
    }

    @Override
    public SortedMap<Object, Object> headMap(Object to) {
        return sorted().headMap(to);
    }

    @Override
    public SortedMap<Object, Object> tailMap(Object from) {
        return sorted().tailMap(from);
    }

    @Override
    public Object firstKey() {
        return sorted().firstKey();
    }

    @Override
    public Object lastKey() {
        return sorted().lastKey();
    }

    @SuppressWarnings("unchecked")
    private SortedMap<Object, Object> sorted() {
        return (SortedMap<Object, Object>) contents();
    }
}
