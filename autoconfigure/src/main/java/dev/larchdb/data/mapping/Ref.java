package dev.larchdb.data.mapping;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A link that holds its target's id and loads the target on demand. It compares, hashes and prints by that id.
 *
 * <pre>{@code
 * @Entity record Track(@Id Long id, @Link Ref<Album> album) {}
 *
 * tracks.save(new Track(null, Ref.of(Album.class, 7L)));
 * }</pre>
 *
 * <p>It can be serialized if its id can, and its target too once that is loaded.
 */
@SuppressWarnings("serial")
public final class Ref<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Class<? extends T> type;
    private final @Nullable Object id;
    private final @Nullable Supplier<? extends T> loader;
    private volatile @Nullable T target;

    private Ref(
            Class<? extends T> type, @Nullable Object id, @Nullable Supplier<? extends T> loader, @Nullable T target) {
        this.type = Objects.requireNonNull(type, "type");
        this.id = id;
        this.loader = loader;
        this.target = target;
    }

    /** Points to an entity at hand, which need not be saved yet. */
    @SuppressWarnings("unchecked")
    public static <T> Ref<T> of(T entity) {
        Objects.requireNonNull(entity, "A Ref needs an entity. For no link, leave the property null.");
        return new Ref<>((Class<? extends T>) entity.getClass(), null, null, entity);
    }

    /** Points to an entity by id, in order to save a link without loading its target. */
    public static <T> Ref<T> of(Class<? extends T> type, Object id) {
        return new Ref<>(type, Objects.requireNonNull(id, "id"), null, null);
    }

    /** Points to an entity by id, with a way to load it. Loads reach this through {@code Refs}. */
    static <T> Ref<T> lazy(Class<? extends T> type, Object id, Supplier<? extends T> loader) {
        return new Ref<>(type, Objects.requireNonNull(id, "id"), Objects.requireNonNull(loader, "loader"), null);
    }

    /** Returns the class that this was made for. The target may be of a subclass. */
    public Class<? extends T> type() {
        return type;
    }

    /** Returns the target's id, or null if the target has none yet. */
    public @Nullable Object id() {
        return id != null ? id : Identity.of(type).idOf(get());
    }

    /**
     * Returns the target. The first call loads it, in the current transaction or else at the latest commit.
     *
     * @throws org.springframework.dao.DataRetrievalFailureException if the target has been deleted
     * @throws IllegalStateException if this was made from an id alone and has not come back from a save
     */
    public T get() {
        T loaded = target;
        if (loaded == null) {
            if (loader == null) {
                throw new IllegalStateException(this + " was made from an id alone, so it cannot load its target."
                        + " Use the entity that save returns, or LarchTemplate.ref.");
            }
            loaded = loader.get();
            target = loaded;
        }
        return loaded;
    }

    /** Tells whether {@link #get()} has its answer at hand. */
    public boolean isLoaded() {
        return target != null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Ref<?> ref) || Identity.of(type).root != Identity.of(ref.type).root) {
            return false;
        }
        Object key = comparableId();
        return key == null ? target == ref.target : key.equals(ref.comparableId());
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(comparableId());
    }

    @Override
    public String toString() {
        return type.getSimpleName() + "#" + Objects.toString(id(), "unsaved");
    }

    /** Lets the literal {@code 7} name the entity whose id is {@code 7L}. */
    private @Nullable Object comparableId() {
        Object key = id();
        boolean whole = key instanceof Integer
                || key instanceof Short
                || key instanceof Byte
                || (key instanceof BigInteger big && big.bitLength() < Long.SIZE);
        return whole && key instanceof Number number ? (Object) number.longValue() : key;
    }
}
