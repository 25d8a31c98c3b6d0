package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.Ref;
import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loads the target of a {@link Ref}. It is serialized as the names of its parts.
 *
 * @param link the link that the Ref was made for, if any
 */
record RefLoader<T>(
        Entities entities,
        EntityModel<T> model,
        Object id,
        @Nullable LinkProperty link) implements Supplier<T>, Serializable {

    private record Serialized<T>(
            Home home,
            Class<T> type,
            Object id,
            @Nullable Class<?> owner,
            @Nullable String property) implements Supplier<T>, Serializable {
        @Override
        public T get() {
            Entities entities = home.entities(type);
            LinkProperty link =
                    owner == null || property == null ? null : SerializedLinks.link(entities, owner, property);
            return new RefLoader<>(entities, entities.model(type), id, link).get();
        }
    }

    @Override
    public T get() {
        T target = entities.access()
                .<@Nullable T>read(space -> link != null
                        ? model.type().cast(entities.load(space).target(link, id))
                        : entities.load(space).entity(model, id));
        if (target == null) {
            throw Entities.missing(link != null ? link : "A Ref", model, id);
        }
        return target;
    }

    private Object writeReplace() {
        return new Serialized<>(
                Home.of(entities),
                model.type(),
                id,
                link == null ? null : link.owner.type(),
                link == null ? null : link.accessor.property().getName());
    }
}
