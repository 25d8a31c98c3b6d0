package dev.larchdb.jpa.internal.collection;

import jakarta.persistence.PersistenceException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A lazy collection or map. Once loaded it is serialized as a plain one, and before that as one that cannot be used. */
public interface LazyContainer extends Serializable {
    /** Returns null in a copy that was serialized before it was loaded. */
    @Nullable
    CollectionState state();

    /** Returns the plain collection or map behind this one, which this loads if need be. */
    default Object contents() {
        CollectionState state = state();
        if (state == null) {
            throw new PersistenceException(
                    "This collection was serialized before it was loaded. Use it before its entity is"
                            + " serialized, or merge the entity and use the result's.");
        }
        return state.contents();
    }

    default Object serialForm() {
        return CollectionState.isLoaded(this) ? contents() : this;
    }
}
