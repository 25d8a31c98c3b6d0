package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.spill.Feed;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The way from an entity across a link, forward or by its inverse, to the entities at the other end. */
public record Step(String name, LinkEnd end, boolean many, EntityScope target) {

    public StoredLink link() {
        return end.link();
    }

    public boolean forward() {
        return !end.inverse();
    }

    /** Tells whether the other end's id is a value in the row of the entity that the step starts from. */
    public boolean inRow() {
        return forward() && !many;
    }

    /** Returns the field that holds the other end's id, for a step that is {@link #inRow()}. */
    public Field field() {
        return new Field(link().owner().path(link().attribute()), this);
    }

    /** Returns the type that the link allows where the step starts, which may be wider than the one queried. */
    public StoredType origin() {
        return end.near();
    }

    /** Returns the id at the other end of a step that is not {@link #many()}. */
    public @Nullable Object one(Hit from) {
        if (inRow()) {
            return from.value(link().attribute().slot());
        }
        try (Feed<Object> ids = ids(from)) {
            return ids.next();
        }
    }

    /** Offers the ids at the other end of a step that is {@link #many()} until one is accepted. */
    public boolean any(Hit from, Predicate<Object> test) {
        try (Feed<Object> ids = ids(from)) {
            for (Object id = ids.next(); id != null; id = ids.next()) {
                if (test.test(id)) {
                    return true;
                }
            }
            return false;
        }
    }

    public boolean joins(Hit from, Object otherId) {
        return from.run().reader().joins(end, from.id(), otherId);
    }

    private Feed<Object> ids(Hit from) {
        return from.run().others(end, from.id());
    }
}
