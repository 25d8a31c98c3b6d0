package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.tracking.Baselines;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Where lazy links get their targets: a database in the present, or as of one commit. Each call joins the thread's
 * transaction, and all ids are stored ids.
 */
public interface LinkSource {
    DatabaseAccess access();

    /** Returns the same classes and callbacks as they were after a commit. */
    LinkSource asOf(long commit);

    /** Returns the model of a class, which the stored schema then holds. Call it before opening a read. */
    <T> EntityModel<T> model(Class<T> type);

    /** Tells whether a class has been met. */
    boolean knows(Class<?> type);

    /** Returns what the owned entities that came from here held when they were loaded or last saved. */
    Baselines baselines();

    /** Asks about the stored links of one property of one entity. */
    <R> R read(LinkProperty link, Object ownerId, Function<LinkSide, R> question);

    /** Returns an entity, as the target of a link if one is given, or null if it does not exist. */
    <T> @Nullable T loadTarget(EntityModel<T> model, Object id, @Nullable LinkProperty link);

    /** Gives the action each of some members that exists, after its id. Those that link back point to the owner. */
    void loadMembers(
            LinkProperty link,
            Object ownerId,
            @Nullable Object owner,
            List<Object> ids,
            BiConsumer<Object, Object> action);

    default EntityModel<?> modelOf(Object entity) {
        Class<?> type = entity.getClass();
        return model(ClassUtils.getUserClass(type));
    }

    /** Tells whether links that were loaded through the other are links of this one. */
    default boolean isSameAs(LinkSource other) {
        return this == other
                || (access().pastCommit().isEmpty()
                        && other.access().pastCommit().isEmpty()
                        && access().database() == other.access().database());
    }
}
