package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.IdCursor;
import dev.larchdb.engine.eav.internal.Row;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.eav.internal.StoredLink;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The way from an entity across a link, forward or by its inverse, to the entities at the other end. */
record Step(String name, StoredLink link, boolean forward, Scope target) {
    boolean many() {
        return forward ? !link.toOne() : !link.definition().exclusive();
    }

    /** Tells whether the other end's id is a value in the row of the entity that the step starts from. */
    boolean inRow() {
        return forward && link.toOne();
    }

    /** Returns the type that the link allows where the step starts, which may be wider than the one queried. */
    StoredEntity origin() {
        return forward ? link.owner() : link.target();
    }

    /** Returns the id at the other end of a step that is not {@link #many()}. */
    @Nullable
    Object one(Hit from) {
        if (inRow()) {
            Row row = from.row();
            return row == null ? null : row.get(link.attribute().slot());
        }
        try (IdCursor ids = ids(from)) {
            return ids.next();
        }
    }

    /** Offers the ids at the other end of a step that is {@link #many()} until one is accepted. */
    boolean any(Hit from, Predicate<Object> test) {
        try (IdCursor ids = ids(from)) {
            for (Object id = ids.next(); id != null; id = ids.next()) {
                if (test.test(id)) {
                    return true;
                }
            }
            return false;
        }
    }

    boolean joins(Hit from, Object otherId) {
        return forward
                ? from.run().reader().linked(link, from.id(), otherId)
                : from.run().reader().linked(link, otherId, from.id());
    }

    private IdCursor ids(Hit from) {
        return forward
                ? from.run().reader().targets(link, from.id())
                : from.run().reader().owners(link, from.id());
    }
}
