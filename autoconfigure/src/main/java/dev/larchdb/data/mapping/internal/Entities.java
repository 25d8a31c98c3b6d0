package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** The entities of a database, in the present or as of one commit. Each call joins the thread's transaction. */
public final class Entities {
    private final DatabaseAccess access;
    private final boolean past;
    private final Models models;
    private final SchemaSync schema;
    private final Baselines baselines = new Baselines();
    private final AtomicReference<Callbacks> callbacks;

    public Entities(LarchDatabase database, LarchMappingContext context) {
        this.access = new DatabaseAccess(database);
        this.past = false;
        this.models = new Models(context);
        this.callbacks = new AtomicReference<>(Callbacks.NONE);
        this.schema = new SchemaSync(
                access, models, new IgnoredAnnotations(() -> callbacks().validates()));
        Home.offer(this);
    }

    private Entities(Entities origin, DatabaseAccess access) {
        this.access = access;
        this.past = access.pastCommit().isPresent();
        this.models = origin.models;
        this.schema = origin.schema;
        this.callbacks = origin.callbacks;
    }

    /** Returns the same classes and callbacks at another time of the same database. */
    public Entities through(DatabaseAccess other) {
        return new Entities(this, other);
    }

    public DatabaseAccess access() {
        return access;
    }

    public SchemaSync schema() {
        return schema;
    }

    public void setCallbacks(Callbacks value) {
        callbacks.set(value);
    }

    /** Returns the model of a class, which the stored schema then holds. Call it before opening a read. */
    public <T> EntityModel<T> model(Class<T> type) {
        EntityModel<T> model = models.of(type);
        if (!model.synced) {
            schema.require(model);
        }
        return model;
    }

    public Load load(ItemSpace space) {
        return new Load(this, Keys.of(space));
    }

    /** Returns what the properties of a class mean in a schema, or null if that is from before the class was stored. */
    public @Nullable PathResolver resolver(EntityModel<?> model, Catalog catalog) {
        StoredType stored = past ? binding(model, catalog).stored : catalog.entity(model.name());
        return stored == null ? null : new PropertyNames(stored, model, each -> binding(each, catalog), past);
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
        EntityModel<T> model = model(type);
        Object stored = storedId(model, id);
        return access.read(space -> Optional.ofNullable(load(space).entity(model, stored)));
    }

    public <T> List<T> findAllById(Class<T> type, Iterable<?> ids) {
        EntityModel<T> model = model(type);
        Set<Object> stored = storedIds(model, ids);
        return access.read(space -> load(space).entities(model, List.copyOf(stored)));
    }

    public <T> List<T> findAll(Class<T> type) {
        EntityModel<T> model = model(type);
        return access.read(space -> load(space).all(model));
    }

    public boolean existsById(Class<?> type, Object id) {
        EntityModel<?> model = model(type);
        Object stored = storedId(model, id);
        return access.read(space -> load(space).exists(model, stored));
    }

    public long count(Class<?> type) {
        EntityModel<?> model = model(type);
        return access.read(space -> load(space).count(model));
    }

    public void delete(Object entity) {
        deleteAll(List.of(nonNull(entity)));
    }

    public void deleteAll(Iterable<?> entities) {
        List<?> all = copy(entities);
        all.forEach(this::modelOf);
        access.writeAnySize(transaction -> new Delete(this, transaction).entities(all));
    }

    public boolean deleteById(Class<?> type, Object id) {
        return deleteAllById(type, List.of(nonNullId(id))) > 0;
    }

    public long deleteAllById(Class<?> type, Iterable<?> ids) {
        EntityModel<?> model = model(type);
        Set<Object> stored = storedIds(model, ids);
        return access.writeAnySize(transaction -> new Delete(this, transaction).ids(model, stored::forEach));
    }

    /** Tells whether deleting entities of a class may run callbacks, so that the engine cannot do it alone. */
    public boolean hasDeleteCallbacks(EntityModel<?> model) {
        return callbacks().concernDeletes(model);
    }

    /** Deletes entities by their stored ids, which are all read before the first is deleted. */
    public long deleteStored(Transaction transaction, EntityModel<?> model, Stream<Object> ids) {
        try (ids) {
            return new Delete(this, transaction).ids(model, ids::forEach);
        }
    }

    public long deleteAll(Class<?> type) {
        EntityModel<?> model = model(type);
        return access.writeAnySize(transaction -> new Delete(this, transaction).all(model));
    }

    public <T> Ref<T> ref(Class<T> type, Object id) {
        EntityModel<T> model = model(type);
        return ref(model, storedId(model, id), null);
    }

    <T> Ref<T> ref(EntityModel<T> model, Object storedId, @Nullable LinkProperty link) {
        return Refs.lazy(model.type(), model.javaId(storedId), new RefLoader<>(this, model, storedId, link));
    }

    boolean knows(Class<?> type) {
        return models.knows(type);
    }

    static DataRetrievalFailureException missing(Object holder, EntityModel<?> model, Object storedId) {
        return new DataRetrievalFailureException(holder + " points to " + model.describe(storedId)
                + ", which has been deleted or was never saved. Load its owner again.");
    }

    EntityModel<?> modelOf(Object entity) {
        Class<?> type = entity.getClass();
        return model(ClassUtils.getUserClass(type));
    }

    /** The past has its own, so that saving one of its entities writes all that it owns. */
    Baselines baselines() {
        return baselines;
    }

    Callbacks callbacks() {
        return Objects.requireNonNull(callbacks.get());
    }

    /** Tells whether links that were loaded through the other are links of this one. */
    boolean isSameAs(Entities other) {
        return this == other || (!past && !other.past && access.database() == other.access.database());
    }

    Binding binding(EntityModel<?> model, Catalog catalog) {
        Binding binding = past ? model.pastBinding : model.presentBinding;
        if (binding != null && binding.catalog == catalog) {
            return binding;
        }
        if (past) {
            binding = new Binding(model, catalog, access.present().read(space -> Catalog.of(Keys.of(space))));
            model.pastBinding = binding;
        } else {
            binding = new Binding(model, catalog, catalog);
            model.presentBinding = binding;
        }
        return binding;
    }

    private <T> List<T> write(List<T> entities, boolean insert) {
        entities.forEach(this::modelOf);
        return access.write(transaction -> new Save(this, transaction).run(entities, insert));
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
