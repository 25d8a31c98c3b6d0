package dev.larchdb.data.feed.internal;

import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.engine.Commit;
import java.util.function.Consumer;

/** Makes the events of commits for one listener, on its thread. */
interface EventSource<T> {

    /** Tells from a commit's keys alone whether it may have events. */
    boolean concerns(Commit commit);

    void forEach(Commit commit, Consumer<EntityChangeEvent<T>> action);
}
