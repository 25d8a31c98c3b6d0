package dev.larchdb.engine.internal.objects;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Objects that are written whole and never changed. A name is a folder, a slash, and a name within it.
 *
 * <p>Any thread may call. A failure is a {@code ReplicaUnavailableException}, after which a write may or may not have had
 * its effect, or may still have it.
 */
public interface ObjectStore extends AutoCloseable {
    /** Stores an object durably unless its name is taken, and tells which. A write that was repeated may find itself. */
    boolean create(String name, byte[] bytes);

    byte @Nullable [] get(String name);

    /** Returns the names of all the objects in a folder, with their sizes. */
    Map<String, Long> list(String folder);

    /** Removes an object if it exists. */
    void delete(String name);

    @Override
    default void close() {}
}
