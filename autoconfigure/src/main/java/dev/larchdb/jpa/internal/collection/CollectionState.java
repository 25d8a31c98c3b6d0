package dev.larchdb.jpa.internal.collection;

import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a persistence context knows of one association to many of one entity. */
public final class CollectionState {
    private static final Object[] NONE = {};

    public final ToManySlot slot;

    /** The lazy collection that was put into the attribute, if one was. */
    @Nullable
    Object lazy;

    /** Null once the members are loaded. A detached entity may be shared among threads that read it. */
    private volatile @Nullable Function<ToManySlot, Object> loader;

    private @Nullable Object contents;
    private List<Object> queued = List.of();

    // What the attribute held when it was loaded, persisted or last flushed.
    private @Nullable Object[] members = NONE;
    private @Nullable Object[] keys = NONE;

    /** Whether none of those members has been stored yet. */
    private boolean unwritten;

    CollectionState(ToManySlot slot, @Nullable Function<ToManySlot, Object> loader) {
        this.loader = loader;
        this.slot = slot;
    }

    /** Takes the collection of an entity that has just been persisted, none of whose members is stored yet. */
    void adopt(@Nullable Object value) {
        contents = value;
        remember(value);
        unwritten = members.length > 0;
    }

    /**
     * Takes the members that a merge brings. If those are from a collection that was loaded once, only what has been changed
     * in it since counts, so a member that somebody else has added meanwhile is neither unlinked nor removed as an orphan.
     *
     * @param managed gives the managed object for a member or a key of the source
     */
    public void merge(Object merged, @Nullable Object source, UnaryOperator<Object> managed) {
        CollectionState origin =
                source instanceof LazyContainer container && isLoaded(source) ? container.state() : null;
        load();
        contents = merged;
        if (origin != null && origin != this && !origin.unwritten && !unwritten) {
            members = Stream.of(origin.members)
                    .map(each -> each == null ? null : managed.apply(each))
                    .toArray();
            keys = Stream.of(origin.keys)
                    .map(each -> each == null ? null : managed.apply(each))
                    .toArray();
        }
    }

    /** Tells whether a value is anything but a lazy collection that has not been used. */
    public static boolean isLoaded(@Nullable Object value) {
        if (!(value instanceof LazyContainer container)) {
            return true;
        }
        CollectionState state = container.state();
        return state != null && state.loader == null;
    }

    /** Returns the members of a collection or a map that are known without a load. */
    public static Collection<?> atHand(@Nullable Object value) {
        if (isLoaded(value)) {
            return CollectionForm.elementsOf(value);
        }
        CollectionState state = ((LazyContainer) Objects.requireNonNull(value)).state();
        return state == null ? List.of() : state.queued;
    }

    public boolean isUnwritten() {
        return unwritten;
    }

    /** Returns the members as they were, and loads them if they never have been. */
    public List<@Nullable Object> before() {
        load();
        return Arrays.asList(members);
    }

    /** Tells whether the attribute holds anything other than it did. A change of order counts. */
    @SuppressWarnings("ReferenceEquality") // Within a context an entity is one object.
    public boolean differs(@Nullable Object value) {
        if (loader != null && value == lazy) {
            return false;
        }
        load();
        return !holdsSame(CollectionForm.elementsOf(value), members)
                || (value instanceof Map<?, ?> map && !holdsSame(map.keySet(), keys));
    }

    /** Takes the attribute's value as what is stored. */
    public void flushed(@Nullable Object value) {
        unwritten = false;
        queued = List.of();
        if (differs(value)) {
            remember(value);
        }
    }

    /** Notes a member that is added before the others are loaded, and tells whether that was possible. */
    boolean queue(Object member) {
        if (loader == null || !slot.queuesAdditions()) {
            return false;
        }
        queued = queued.isEmpty() ? new ArrayList<>() : queued;
        return queued.add(member);
    }

    /** Returns the plain collection or map behind the lazy one. */
    Object contents() {
        load();
        return Objects.requireNonNull(contents);
    }

    private void load() {
        Function<ToManySlot, Object> pending = loader;
        if (pending != null) {
            take(pending.apply(slot));
        }
    }

    /** Another thread, or a callback of a member, may have loaded this collection meanwhile. */
    @SuppressWarnings("unchecked")
    private synchronized void take(Object loaded) {
        if (loader == null) {
            return;
        }
        contents = loaded;
        remember(loaded);
        if (!queued.isEmpty()) {
            Set<@Nullable Object> stored = Collections.newSetFromMap(new IdentityHashMap<>());
            Collections.addAll(stored, members);
            queued.stream().filter(member -> !stored.contains(member)).forEach(((Collection<Object>) loaded)::add);
            queued = List.of();
        }
        loader = null;
    }

    private void remember(@Nullable Object value) {
        members = CollectionForm.elementsOf(value).toArray();
        keys = value instanceof Map<?, ?> map ? map.keySet().toArray() : NONE;
    }

    private static boolean holdsSame(Collection<?> now, @Nullable Object[] before) {
        if (now.size() != before.length) {
            return false;
        }
        int next = 0;
        for (Object each : now) {
            if (each != before[next++]) {
                return false;
            }
        }
        return true;
    }
}
