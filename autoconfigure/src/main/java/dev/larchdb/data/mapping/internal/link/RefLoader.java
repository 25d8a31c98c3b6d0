package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;

/**
 * Loads the target of a {@link Ref}. It is serialized as the names of its parts.
 *
 * @param link the link that the Ref was made for, if any
 */
public record RefLoader<T>(
        LinkSource source,
        EntityModel<T> model,
        Object id,
        @Nullable LinkProperty link) implements Supplier<T>, Serializable {

    private record Serialized<T>(
            DatabaseAddress address,
            Class<T> type,
            Object id,
            @Nullable Class<?> owner,
            @Nullable String property) implements Supplier<T>, Serializable {
        @Override
        public T get() {
            LinkSource source = address.source(type);
            LinkProperty link =
                    owner == null || property == null ? null : DatabaseAddress.link(source, owner, property);
            return new RefLoader<>(source, source.model(type), id, link).get();
        }
    }

    @Override
    public T get() {
        T target = source.loadTarget(model, id, link);
        if (target == null) {
            throw missing(link != null ? link : "A Ref", model, id);
        }
        return target;
    }

    static DataRetrievalFailureException missing(Object holder, EntityModel<?> model, Object storedId) {
        return new DataRetrievalFailureException(holder + " points to " + model.describe(storedId)
                + ", which has been deleted or was never saved. Load its owner again.");
    }

    private Object writeReplace() {
        return new Serialized<>(
                DatabaseAddress.of(source),
                model.type(),
                id,
                link == null ? null : link.owner.type(),
                link == null ? null : link.accessor.name());
    }
}
