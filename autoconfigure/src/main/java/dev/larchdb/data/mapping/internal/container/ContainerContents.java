package dev.larchdb.data.mapping.internal.container;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * The elements of a collection, or the keys and values of a map, and the choice of a container for them.
 *
 * <p>The initializer's container is preferred. But the property may have held another when it was saved, so the one that
 * the declared type stands for is taken where it keeps more.
 */
public record ContainerContents(ContainerType declared, List<@Nullable Object> keys, List<@Nullable Object> values) {
    /** How well a container took the contents, from worst to best. */
    private enum Fit {
        LOSSY,
        WITHOUT_DUPLICATES,
        COMPLETE,
        EXACT
    }

    /** Returns the contents in an empty container that is offered, or else in a plain one. */
    public Object container(@Nullable Object offered) {
        Object container = tryContainer(offered);
        if (container == null) {
            throw new MappingException(declared.where() + " holds elements that a "
                    + declared.javaType().getSimpleName() + " does not take, or takes to be the same. Give the field an"
                    + " initializer with the comparator or the capacity that they need, or declare a List, a Set or a"
                    + " Map, which needs no change to the data.");
        }
        return container;
    }

    /** Returns null if elements would be lost either way. */
    public @Nullable Object tryContainer(@Nullable Object offered) {
        Fit ofOffered = offered == null ? Fit.LOSSY : fill(offered);
        if (offered != null && ofOffered == Fit.EXACT && isDependable(offered)) {
            return offered;
        }
        Object plain;
        try {
            plain = declared.create(keys.size());
        } catch (IllegalArgumentException noSuchContainer) {
            return ofOffered == Fit.LOSSY ? null : offered;
        }
        Fit ofPlain = fill(plain);
        if (ofPlain == Fit.EXACT || ofPlain.compareTo(ofOffered) > 0) {
            return plain;
        }
        return ofOffered == Fit.LOSSY ? null : offered;
    }

    public boolean fitPlainContainer() {
        Object plain = tryContainer(null);
        return plain != null && Containers.follows(plain, keys);
    }

    /** Tells a container that holds on to its elements from one that may be weak or a cache, which no load should give. */
    private static boolean isDependable(Object container) {
        return Containers.isOrdered(container)
                || Stream.of(
                                Queue.class,
                                HashMap.class,
                                HashSet.class,
                                Hashtable.class,
                                IdentityHashMap.class,
                                ConcurrentHashMap.class,
                                ConcurrentHashMap.KeySetView.class)
                        .anyMatch(type -> type.isInstance(container));
    }

    @SuppressWarnings("unchecked")
    private Fit fill(Object container) {
        Collection<?> held = Containers.keysOf(container);
        try {
            if (!held.isEmpty()) {
                held.clear();
            }
            for (int i = 0; i < keys.size(); i++) {
                if (container instanceof Map) {
                    ((Map<@Nullable Object, @Nullable Object>) container).put(keys.get(i), values.get(i));
                } else {
                    ((Collection<@Nullable Object>) container).add(keys.get(i));
                }
            }
        } catch (RuntimeException refused) {
            return Fit.LOSSY;
        }
        held = Containers.keysOf(container);
        if (held.size() != keys.size()) {
            // A list that has become a set loses its duplicates, as anyone would expect.
            return new HashSet<>(held).containsAll(keys) ? Fit.WITHOUT_DUPLICATES : Fit.LOSSY;
        }
        return !Containers.isOrdered(container) || Containers.follows(container, keys) ? Fit.EXACT : Fit.COMPLETE;
    }
}
