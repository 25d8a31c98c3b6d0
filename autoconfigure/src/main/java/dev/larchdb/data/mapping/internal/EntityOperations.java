package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.link.Refs;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.save.DeleteOperation;
import dev.larchdb.data.mapping.internal.save.SaveOperation;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.util.Assert;

/** Saves, finds and deletes entities. Each call checks its arguments, joins the thread's transaction and opens a session. */
public final class EntityOperations {
    private final EntitySessions sessions;
    private final DatabaseAccess access;

    public EntityOperations(EntitySessions sessions) {
        this.sessions = sessions;
        this.access = sessions.access();
    }

    public <T> T save(T entity) {
        return write(List.of(nonNull(entity)), false).get(0);
    }

    public <T> T insert(T entity) {
        return write(List.of(nonNull(entity)), true).get(0);
    }

    public <T> List<T> saveAll(Iterable<T> entities) {
        return write(copy(entities), false);
    }

    public <T> Optional<T> findById(Class<T> type, Object id) {
        EntityModel<T> model = sessions.model(type);
        Object stored = storedId(model, id);
        return access.read(
                space -> Optional.ofNullable(sessions.open(space).loader().entity(model, stored)));
    }

    public <T> List<T> findAllById(Class<T> type, Iterable<?> ids) {
        EntityModel<T> model = sessions.model(type);
        Set<Object> stored = storedIds(model, ids);
        return access.read(space -> sessions.open(space).loader().entities(model, List.copyOf(stored)));
    }

    public <T> List<T> findAll(Class<T> type) {
        EntityModel<T> model = sessions.model(type);
        return access.read(space -> sessions.open(space).loader().all(model));
    }

    public boolean existsById(Class<?> type, Object id) {
        EntityModel<?> model = sessions.model(type);
        Object stored = storedId(model, id);
        return access.read(space -> sessions.open(space).exists(model, stored));
    }

    public long count(Class<?> type) {
        EntityModel<?> model = sessions.model(type);
        return access.read(space -> sessions.open(space).count(model));
    }

    public void delete(Object entity) {
        deleteAll(List.of(nonNull(entity)));
    }

    public void deleteAll(Iterable<?> entities) {
        List<?> all = copy(entities);
        all.forEach(sessions::modelOf);
        access.writeAnySize(transaction -> new DeleteOperation(sessions.open(transaction)).entities(all));
    }

    public boolean deleteById(Class<?> type, Object id) {
        return deleteAllById(type, List.of(nonNullId(id))) > 0;
    }

    public long deleteAllById(Class<?> type, Iterable<?> ids) {
        EntityModel<?> model = sessions.model(type);
        Set<Object> stored = storedIds(model, ids);
        return access.writeAnySize(
                transaction -> new DeleteOperation(sessions.open(transaction)).ids(model, stored::forEach));
    }

    public long deleteAll(Class<?> type) {
        EntityModel<?> model = sessions.model(type);
        return access.writeAnySize(transaction -> new DeleteOperation(sessions.open(transaction)).all(model));
    }

    public <T> Ref<T> ref(Class<T> type, Object id) {
        EntityModel<T> model = sessions.model(type);
        return Refs.lazy(sessions, model, storedId(model, id), null);
    }

    private <T> List<T> write(List<T> entities, boolean insert) {
        entities.forEach(sessions::modelOf);
        return access.write(
                transaction -> new SaveOperation(sessions.open(transaction), transaction).run(entities, insert));
    }

    private static Object storedId(EntityModel<?> model, Object id) {
        return model.storedId(nonNullId(id));
    }

    private static Set<Object> storedIds(EntityModel<?> model, Iterable<?> ids) {
        Assert.notNull(ids, "The ids must not be null.");
        Set<Object> stored = new LinkedHashSet<>();
        ids.forEach(id -> stored.add(storedId(model, id)));
        return stored;
    }

    /** Reads an iterable once, since a write may run again. */
    private static <T> List<T> copy(Iterable<T> entities) {
        Assert.notNull(entities, "The entities must not be null.");
        List<T> all = new ArrayList<>();
        entities.forEach(entity -> all.add(nonNull(entity)));
        return all;
    }

    private static <T> T nonNull(T entity) {
        Assert.notNull(entity, "An entity must not be null.");
        return entity;
    }

    private static Object nonNullId(Object id) {
        Assert.notNull(id, "An id must not be null.");
        return id;
    }
}
