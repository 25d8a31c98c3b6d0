package dev.larchdb.data.mapping.internal.tracking;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a value for an object for as long as the object lives, whatever its {@code equals}. Threads may share it. */
public final class WeakIdentityMap<V> {
    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object object, @Nullable ReferenceQueue<Object> queue) {
            super(object, queue);
            this.hash = System.identityHashCode(object);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object object = get();
            return this == other || (object != null && other instanceof Key that && that.refersTo(object));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private final Map<Reference<?>, V> values = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    @Nullable
    public V get(Object object) {
        return values.isEmpty() ? null : values.get(new Key(object, null));
    }

    public void put(Object object, V value) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            values.remove(gone);
        }
        values.put(new Key(object, collected), value);
    }

    void remove(Object object) {
        values.remove(new Key(object, null));
    }
}
