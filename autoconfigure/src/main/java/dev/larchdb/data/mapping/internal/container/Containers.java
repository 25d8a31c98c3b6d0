package dev.larchdb.data.mapping.internal.container;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** What can be told about a collection or a map from the outside. A map is judged by its keys. */
public final class Containers {
    private static final Set<Class<?>> STATELESS = Set.of(
            ArrayList.class, LinkedList.class, ArrayDeque.class, HashSet.class, LinkedHashSet.class, HashMap.class);

    private Containers() {}

    /** Tells whether a value is known, without a look at its elements, to read back as a declared type with no loss. */
    public static boolean isPlain(Object value, Class<?> declared) {
        Class<?> type = value.getClass();
        if (value instanceof List) {
            return type == ArrayList.class || type.getClassLoader() == null;
        }
        if (value instanceof Set && !Set.class.isAssignableFrom(declared)) {
            return false;
        }
        if (type == TreeSet.class || type == TreeMap.class) {
            return comparator(value) == null && declared != Set.class && declared != Map.class;
        }
        return type == LinkedHashMap.class
                || type == ConcurrentHashMap.class
                || isStateless(value)
                || !(value instanceof Collection || value instanceof Map);
    }

    /** Tells whether a container's class knows nothing but its elements. */
    static boolean isStateless(Object container) {
        return STATELESS.contains(container.getClass())
                || container instanceof EnumSet
                || container.getClass() == EnumMap.class
                || container.getClass().getName().startsWith("java.util.ImmutableCollections$")
                || container.getClass().getName().startsWith("java.util.Collections$Singleton");
    }

    public static Collection<?> keysOf(Object container) {
        return container instanceof Map<?, ?> map ? map.keySet() : (Collection<?>) container;
    }

    static boolean hasPriorities(Object container) {
        return container instanceof PriorityQueue || container instanceof PriorityBlockingQueue;
    }

    /** Tells whether a container promises an order. */
    static boolean isOrdered(Object container) {
        return hasPriorities(container) || keysOf(container).spliterator().hasCharacteristics(Spliterator.ORDERED);
    }

    /** Returns the elements of a container or an array. A priority queue's come as it would hand them out. */
    public static Iterable<?> inOrder(Object container) {
        if (hasPriorities(container)) {
            List<Object> sorted = new ArrayList<>((Collection<?>) container);
            sorted.sort(comparator(container));
            return sorted;
        }
        if (container instanceof Iterable<?> iterable) {
            return iterable;
        }
        return container instanceof Map<?, ?> map ? map.keySet() : Arrays.asList(ObjectUtils.toObjectArray(container));
    }

    /** Tells whether a container has just these keys, in this order. */
    static boolean follows(Object container, List<@Nullable Object> keys) {
        Iterator<?> held = inOrder(container).iterator();
        for (Object key : keys) {
            if (!held.hasNext() || !Objects.equals(held.next(), key)) {
                return false;
            }
        }
        return !held.hasNext();
    }

    /** Returns null for natural order, and for a container that is not sorted. */
    @SuppressWarnings("unchecked")
    static @Nullable Comparator<Object> comparator(Object container) {
        Comparator<?> comparator = null;
        if (container instanceof SortedSet<?> set) {
            comparator = set.comparator();
        } else if (container instanceof SortedMap<?, ?> map) {
            comparator = map.comparator();
        } else if (container instanceof PriorityQueue<?> queue) {
            comparator = queue.comparator();
        } else if (container instanceof PriorityBlockingQueue<?> queue) {
            comparator = queue.comparator();
        }
        return (Comparator<Object>) comparator;
    }
}
