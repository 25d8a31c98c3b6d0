package dev.larchdb.jpa.internal.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/**
 * The kind of container that a collection-valued attribute is declared as.
 *
 * @param sorting the comparator of a sorted set or map, or null for the natural order
 * @param indexed whether a list keeps its order through an order column
 */
public record CollectionForm(Class<?> type, @Nullable Comparator<Object> sorting, boolean indexed) {
    public boolean isMap() {
        return Map.class.isAssignableFrom(type);
    }

    public boolean isSet() {
        return Set.class.isAssignableFrom(type);
    }

    public boolean isSorted() {
        return SortedSet.class.isAssignableFrom(type) || SortedMap.class.isAssignableFrom(type);
    }

    public Collection<Object> newCollection() {
        return !isSet() ? new ArrayList<>() : isSorted() ? new TreeSet<>(sorting) : new LinkedHashSet<>();
    }

    public Map<Object, Object> newMap() {
        return isSorted() ? new TreeMap<>(sorting) : new LinkedHashMap<>();
    }

    /** Returns the elements of a collection or an array, or the values of a map. Null has none. */
    public static Collection<?> elementsOf(@Nullable Object container) {
        if (container instanceof Collection<?> collection) {
            return collection;
        }
        return container instanceof Map<?, ?> map ? map.values() : Arrays.asList(ObjectUtils.toObjectArray(container));
    }
}
