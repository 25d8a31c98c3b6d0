package dev.larchdb.data.mapping.internal.container;

import dev.larchdb.data.mapping.internal.compat.Zero;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Compares a value that is being saved with what a load would make of it. A loss is worded to follow "would read back". */
public final class Likeness {
    /** The fields that a class adds to a concrete class of the JDK, which holds all that is stored. */
    private static final ClassValue<List<Field>> ADDED_FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> added = new ArrayList<>();
            Class<?> each = type;
            for (; !each.getName().startsWith("java."); each = each.getSuperclass()) {
                added.addAll(List.of(each.getDeclaredFields()));
            }
            if (each == Object.class || Modifier.isAbstract(each.getModifiers())) {
                return List.of();
            }
            added.removeIf(field -> field.isSynthetic()
                    || (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) != 0
                    || !field.trySetAccessible());
            return List.copyOf(added);
        }
    };

    private Likeness() {}

    /**
     * Returns what the copy of a container lacks, or null.
     *
     * @param copy null if no container would take the elements
     * @param keys the elements or keys as they read back, in the saved order
     */
    public static @Nullable String loss(Object saved, @Nullable Object copy, List<@Nullable Object> keys) {
        if (copy == null || Containers.keysOf(copy).size() != keys.size()) {
            return "without all of its " + (saved instanceof Map ? "keys" : "elements");
        }
        if (Containers.isOrdered(saved) && Containers.isOrdered(copy) && !Containers.follows(copy, keys)) {
            return "in another order";
        }
        if (saved instanceof Set && !(copy instanceof Set)) {
            return "as a List, which equals no Set";
        }
        if (capacity(saved) != capacity(copy)) {
            return "without its capacity of " + capacity(saved);
        }
        if (saved instanceof Properties properties && !hasDefaultsOf(properties, copy)) {
            return "without its defaults";
        }
        return lostField(saved, copy);
    }

    /** Returns how a copy that has no {@link #loss} would still behave differently, or null. */
    public static @Nullable String difference(Object saved, Object copy, List<@Nullable Object> keys) {
        if ((saved instanceof Set || saved instanceof Map) && findsOtherCases(saved, copy, keys)) {
            return "as one that does not find its keys in another case";
        }
        return Containers.comparator(saved) != null && Containers.comparator(copy) == null
                ? "without its comparator"
                : null;
    }

    /** Returns what the copy lacks of the fields of a subclass, or null. */
    public static @Nullable String lostField(Object saved, Object copy) {
        for (Field field : ADDED_FIELDS.get(saved.getClass())) {
            Object value = ReflectionUtils.getField(field, saved);
            boolean present = field.getDeclaringClass().isInstance(copy);
            Object other = present ? ReflectionUtils.getField(field, copy) : Zero.of(field.getType());
            if (!Objects.deepEquals(value, other) && !(value != null && other != null && isOpaque(value))) {
                return "without the value of its field " + field.getName();
            }
        }
        return null;
    }

    /** Tells an object that equals no other, such as a lock or a function, and so says nothing by differing. */
    private static boolean isOpaque(Object value) {
        return !value.getClass().isArray()
                && ClassUtils.getMethod(value.getClass(), "equals", Object.class)
                                .getDeclaringClass()
                        == Object.class;
    }

    private static long capacity(Object container) {
        // One that is nearly unbounded is taken to be so: another thread may change it between the two calls.
        return container instanceof BlockingQueue<?> queue && queue.remainingCapacity() < Integer.MAX_VALUE / 2
                ? queue.size() + queue.remainingCapacity()
                : Long.MAX_VALUE;
    }

    private static boolean hasDefaultsOf(Properties saved, Object copy) {
        return saved.stringPropertyNames().stream()
                .allMatch(name -> saved.containsKey(name)
                        || (copy instanceof Properties other
                                && Objects.equals(saved.getProperty(name), other.getProperty(name))));
    }

    /** Comparators cannot be compared, so this tries the one difference in look-ups that is common. */
    private static boolean findsOtherCases(Object saved, Object copy, List<@Nullable Object> keys) {
        Collection<?> mine = Containers.keysOf(saved);
        Collection<?> theirs = Containers.keysOf(copy);
        for (Object key : keys) {
            if (key instanceof String text) {
                String upper = text.toUpperCase(Locale.ROOT);
                String other = upper.equals(text) ? text.toLowerCase(Locale.ROOT) : upper;
                if (!theirs.contains(other) && finds(mine, other)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean finds(Collection<?> keys, String key) {
        try {
            return keys.contains(key);
        } catch (RuntimeException unknownToItsComparator) {
            return false;
        }
    }
}
