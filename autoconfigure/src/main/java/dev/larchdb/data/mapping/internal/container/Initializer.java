package dev.larchdb.data.mapping.internal.container;

import dev.larchdb.data.mapping.internal.shape.BeanAccessor;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The container that a class itself gives a property: in a field's initializer, a constructor, or a Kotlin default argument.
 *
 * <p>Loads fill an empty container like it. It may be shared or have elements, so it is used itself only if it is
 * empty and not also that of another instance.
 */
public final class Initializer {
    private final ClassShape shape;
    private final BeanAccessor accessor;
    private final boolean hasDefaultArgument;

    /** The class of the initial containers, once one was found to offer nothing. */
    private volatile @Nullable Class<?> passedOver;

    /** Whether each instance is known to have a container of its own. */
    private volatile boolean unshared;

    public Initializer(BeanAccessor accessor) {
        this.shape = accessor.shape();
        this.accessor = accessor;
        this.hasDefaultArgument = shape.creator().hasDefault(accessor);
    }

    public boolean mayMakeContainer() {
        return !accessor.isCreatorArgument() || (hasDefaultArgument && passedOver == null);
    }

    /** Tells whether it is certain, before there is any instance, that the class makes no container. */
    public boolean makesNone() {
        return !mayMakeContainer() || (shape.creator().takesNothing() && ofSpare(new Object[0]) == null);
    }

    /**
     * Returns what the property would hold after a load, or null if there would be none.
     *
     * @param owner gives the constructor its other arguments
     */
    public @Nullable Object rehearse(ContainerContents contents, @Nullable Object owner) {
        try {
            @Nullable Object[] values = shape.spareValues(owner);
            Object bean = accessor.isCreatorArgument() ? null : shape.creator().create(values);
            Object container = contents.tryContainer(mayMakeContainer() ? emptyContainer(bean, values) : null);
            if (container == null) {
                return null;
            }
            values[accessor.index()] = container;
            return accessor.get(bean == null ? shape.creator().create(values) : accessor.set(bean, container));
        } catch (RuntimeException notWithTheseArguments) {
            return null;
        }
    }

    /** Returns the empty container that the class offers for a new object, or null if it offers none. */
    public @Nullable Object emptyContainer(@Nullable Object bean, @Nullable Object[] values) {
        Object initial = bean == null ? ofSpare(values) : accessor.fieldValue(bean);
        Class<?> type = initial == null ? Void.class : initial.getClass();
        if (type == passedOver) {
            return null;
        }
        Object empty =
                initial instanceof Collection || initial instanceof Map ? like(initial, () -> ofSpare(values)) : null;
        if (empty == null) {
            passedOver = type;
        }
        return empty;
    }

    private @Nullable Object like(Object initial, Supplier<@Nullable Object> another) {
        Class<?> declared = accessor.type();
        if (Containers.isStateless(initial)) {
            return initial instanceof Set && !Set.class.isAssignableFrom(declared) ? new LinkedHashSet<>() : null;
        }
        // Outside the JDK a clone may stay tied to its original, as that of Spring's LinkedCaseInsensitiveMap does.
        boolean copiesWell = initial.getClass() == PriorityQueue.class
                || (initial instanceof Cloneable && initial.getClass().getClassLoader() == null);
        if (!copiesWell && isFillable(initial)) {
            // A setter may empty the field's container before it copies from its argument.
            Object spare = unshared && accessor.isPlainField() ? null : another.get();
            if (spare != null && spare != initial) {
                unshared = true;
            }
            if (unshared) {
                return accessor.isPlainField() ? initial : spare;
            }
        }
        Object empty = emptyClone(initial);
        if (empty != null) {
            return empty.getClass() == LinkedHashMap.class && !isInAccessOrder(empty) ? null : empty;
        }
        empty = sortedLike(initial);
        return declared.isInstance(empty) ? empty : null;
    }

    /** Returns the property's container in an instance that is made only to be looked at. */
    private @Nullable Object ofSpare(@Nullable Object[] values) {
        try {
            return accessor.fieldValue(shape.creator().create(shape.harmless(values)));
        } catch (RuntimeException notWithTheseArguments) {
            return null;
        }
    }

    private static @Nullable Object emptyClone(Object initial) {
        Method clone =
                initial instanceof Cloneable ? ClassUtils.getMethodIfAvailable(initial.getClass(), "clone") : null;
        if (clone == null || !clone.trySetAccessible()) {
            return null;
        }
        Object copy = ReflectionUtils.invokeMethod(clone, initial);
        return copy != null && copy != initial && copy.getClass() == initial.getClass() && clears(copy) ? copy : null;
    }

    /** A list is left out, because one of a fixed size cannot be told from one that grows. */
    private static boolean isFillable(Object initial) {
        return !(initial instanceof List) && Containers.keysOf(initial).isEmpty() && clears(initial);
    }

    private static boolean clears(Object container) {
        try {
            if (container instanceof Map<?, ?> map) {
                map.clear();
            } else {
                ((Collection<?>) container).clear();
            }
            return true;
        } catch (UnsupportedOperationException unmodifiable) {
            return false;
        }
    }

    @SuppressWarnings("unchecked")
    private static boolean isInAccessOrder(Object emptyLinkedHashMap) {
        Map<Object, Object> map = (Map<Object, Object>) emptyLinkedHashMap;
        List.of(1, 2, 1).forEach(key -> map.put(key, key));
        boolean moved = map.keySet().iterator().next().equals(2);
        map.clear();
        return moved;
    }

    private static @Nullable Object sortedLike(Object initial) {
        if (initial instanceof SortedSet) {
            return new TreeSet<>(Containers.comparator(initial));
        }
        if (initial instanceof SortedMap) {
            return new TreeMap<>(Containers.comparator(initial));
        }
        return Containers.hasPriorities(initial) ? new PriorityQueue<>(Containers.comparator(initial)) : null;
    }
}
