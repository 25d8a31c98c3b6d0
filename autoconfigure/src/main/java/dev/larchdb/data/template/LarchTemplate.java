package dev.larchdb.data.template;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.criteria.internal.EntityQueries;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.EntityOperations;
import dev.larchdb.data.mapping.internal.bean.BeanReader;
import dev.larchdb.data.mapping.internal.lifecycle.Callbacks;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.jpql.JpqlQuery;
import dev.larchdb.data.template.jpql.internal.JpqlStatements;
import dev.larchdb.data.transaction.internal.BoundItems;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Undo;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.MutableItemSpace;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.data.mapping.callback.EntityCallbacks;
import org.springframework.data.projection.SpelAwareProxyProjectionFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Saves, finds and deletes entities of any class. It is safe to share between threads.
 *
 * <p>Each call joins the current transaction. Without one, a read sees the latest commit, and a write commits by itself
 * and is retried after a conflict. A write that fails leaves nothing of itself. Every load returns fresh objects, and
 * nothing is written unless it is saved.
 */
public class LarchTemplate implements InitializingBean, ApplicationContextAware {
    private final LarchMappingContext mappingContext;
    private final EntitySessions sessions;
    private final EntityOperations entities;
    private final SpelAwareProxyProjectionFactory projections;
    private final EntityQueries queries;
    private final Supplier<JpqlStatements> statements = SingletonSupplier.of(this::newStatements);
    private MigrationRunner migrations = new MigrationRunner(List.of());
    private @Nullable Supplier<? extends List<? extends Migration>> laterMigrations;
    private boolean callbacksSet;

    public LarchTemplate(LarchDatabase database) {
        this(database, new LarchMappingContext());
    }

    public LarchTemplate(LarchDatabase database, LarchMappingContext mappingContext) {
        this(
                mappingContext,
                new EntitySessions(database, new BeanReader(mappingContext)),
                new SpelAwareProxyProjectionFactory());
    }

    private LarchTemplate(
            LarchMappingContext mappingContext, EntitySessions sessions, SpelAwareProxyProjectionFactory projections) {
        this.mappingContext = mappingContext;
        this.sessions = sessions;
        this.entities = new EntityOperations(sessions);
        this.projections = projections;
        this.queries = new EntityQueries(sessions, mappingContext, projections);
    }

    /** Sets the callbacks, in place of the application context's beans. */
    public void setEntityCallbacks(EntityCallbacks callbacks) {
        sessions.setCallbacks(Callbacks.of(callbacks));
        callbacksSet = true;
    }

    /**
     * Sets the migrations that {@link #afterPropertiesSet()} runs, in their order. With Spring Boot, declare them as
     * beans instead.
     *
     * @throws IllegalStateException if this template has started or has been used, or runs migrations that are beans
     */
    public void setMigrations(List<? extends Migration> migrations) {
        requireUnstarted("setMigrations");
        if (laterMigrations != null) {
            throw new IllegalStateException("This LarchTemplate runs the application's Migration beans, so it cannot"
                    + " be given others with setMigrations. Declare those as beans too.");
        }
        this.migrations = new MigrationRunner(migrations);
    }

    /** Spring Boot's configuration reaches this through {@code Templates}. */
    void setMigrationSource(Supplier<? extends List<? extends Migration>> source) {
        requireUnstarted("setMigrationSource");
        this.laterMigrations = source;
    }

    /**
     * Keeps indexes that the classes do not declare, because another version of the application shares the database.
     *
     * @throws IllegalStateException if this template has started or has been used
     */
    public void setKeepUnknownIndexes(boolean keep) {
        requireUnstarted("setKeepUnknownIndexes");
        sessions.schema().keepUnknownIndexes(keep);
    }

    private void requireUnstarted(String setter) {
        if (sessions.schema().hasBegun()) {
            throw new IllegalStateException("LarchTemplate." + setter + " comes too late to take effect, because the"
                    + " template has started or has been used. Call it right after the constructor; in Spring, in the"
                    + " @Bean method that makes the template.");
        }
    }

    @Override
    public void setApplicationContext(ApplicationContext context) {
        projections.setBeanFactory(context);
        if (!callbacksSet) {
            sessions.setCallbacks(Callbacks.beansOf(context));
        }
    }

    /**
     * Checks every entity of the mapping context, runs the migrations, and brings the stored schema up to date.
     *
     * @throws org.springframework.data.mapping.MappingException if a class cannot work, or does not fit the stored data
     */
    @Override
    public void afterPropertiesSet() {
        Supplier<? extends List<? extends Migration>> source = laterMigrations;
        if (source == null) {
            sessions.schema().start(running(migrations));
        } else {
            sessions.schema().startAtFirstUse(() -> running(new MigrationRunner(source.get())));
        }
    }

    private Runnable running(MigrationRunner due) {
        return () -> due.run(this, sessions.access());
    }

    /** Checks a class and adds it to the stored schema now, rather than when it is first used. */
    public void register(Class<?> type) {
        sessions.model(type);
    }

    /**
     * Inserts or updates an entity and those that it owns.
     *
     * @return the entity with its id, its version and lazy collections: the argument itself, unless it is immutable
     */
    public <T> T save(T entity) {
        return entities.save(entity);
    }

    /** Saves an entity, and fails with a {@code DuplicateKeyException} if its id is taken. */
    public <T> T insert(T entity) {
        return entities.insert(entity);
    }

    /** Saves all or none of some entities, which may link to each other in any order. */
    public <T> List<T> saveAll(Iterable<T> all) {
        return entities.saveAll(all);
    }

    public <T> Optional<T> findById(Class<T> type, Object id) {
        return entities.findById(type, id);
    }

    /** Returns those of the entities that exist, each once, in the order of the ids. */
    public <T> List<T> findAllById(Class<T> type, Iterable<?> ids) {
        return entities.findAllById(type, ids);
    }

    /** Returns the entities of a class and its subclasses, ordered by id. */
    public <T> List<T> findAll(Class<T> type) {
        return entities.findAll(type);
    }

    /** Starts a query over the entities of a class and its subclasses. */
    public <T> EntityQuery<T> query(Class<T> type) {
        return queries.of(type);
    }

    /**
     * Starts a JPQL select, update or delete. A row is given as the value that it selects, or as an {@code Object[]} if it
     * selects several.
     */
    public JpqlQuery<Object> jpql(String statement) {
        return jpql(statement, Object.class);
    }

    /** Starts a JPQL select whose rows are given as a type: an entity, a value, {@code Object[]}, a record or an interface. */
    public <T> JpqlQuery<T> jpql(String statement, Class<T> type) {
        return statements().query(statement, type);
    }

    public boolean existsById(Class<?> type, Object id) {
        return entities.existsById(type, id);
    }

    public long count(Class<?> type) {
        return entities.count(type);
    }

    /** Returns a Ref that can load its target, without reading anything yet. */
    public <T> Ref<T> ref(Class<T> type, Object id) {
        return entities.ref(type, id);
    }

    /** Deletes an entity and those that it owns, and unlinks it everywhere. Its {@code @Version} must be current. */
    public void delete(Object entity) {
        entities.delete(entity);
    }

    /** Deletes an entity whatever its version, and tells whether it existed. */
    public boolean deleteById(Class<?> type, Object id) {
        return entities.deleteById(type, id);
    }

    /** Deletes some entities by id, and returns how many existed. */
    public long deleteAllById(Class<?> type, Iterable<?> ids) {
        return entities.deleteAllById(type, ids);
    }

    public void deleteAll(Iterable<?> all) {
        entities.deleteAll(all);
    }

    /** Deletes the entities of a class and its subclasses, and returns how many there were. */
    public long deleteAll(Class<?> type) {
        return entities.deleteAll(type);
    }

    /**
     * Takes back what a commit did, and leaves what others have done since. No callback runs. {@link Undo} has a preview.
     *
     * @throws org.springframework.dao.DataIntegrityViolationException if later commits stand in the way, which it names
     */
    public void undo(long commit) {
        takeBack(() -> Undo.ofCommit(getDatabase(), commit), unused -> commit);
    }

    /**
     * Brings back a deleted entity as it last was, with what it owned and the links to it, as {@link #undo} would.
     *
     * @throws org.springframework.dao.DataRetrievalFailureException if history has no commit that deleted it
     */
    public <T> T restore(Class<T> type, Object id) {
        EntityModel<T> model = sessions.model(type);
        Object storedId = model.storedId(Objects.requireNonNull(id, "The id must not be null."));
        return takeBack(
                () -> Undo.ofDeletion(getDatabase(), model.name(), storedId),
                transaction -> Objects.requireNonNull(
                        sessions.open(transaction).loader().entity(model, storedId)));
    }

    private <R> R takeBack(Supplier<Undo> find, Function<Transaction, R> result) {
        boolean ownCommit = sessions.access().current() == null;
        return sessions.access().writeAnySize(transaction -> {
            Undo undo = find.get();
            undo.applyTo(transaction);
            if (ownCommit) {
                transaction.setNote(undo.toString());
            }
            return result.apply(transaction);
        });
    }

    /**
     * Returns the raw items. Any structure that is made on them, as by {@code PathTree.of(template.items(), "folders")},
     * joins the current transaction at each call, as this template does. So it can be kept in a field and shared.
     */
    public MutableItemSpace items() {
        return new BoundItems(sessions.access());
    }

    /** Returns the root of a global on {@link #items()}. */
    public Global global(String name) {
        return Global.of(items(), name);
    }

    /** Returns a binary large object on {@link #items()}. Its output streams need a transaction. */
    public BinaryLargeObject binaryLargeObject(Item name) {
        return BinaryLargeObject.of(items(), name);
    }

    /** Returns a character large object on {@link #items()}. Its writers need a transaction. */
    public CharacterLargeObject characterLargeObject(Item name) {
        return CharacterLargeObject.of(items(), name);
    }

    /** Returns a read-only template for the database as it was after a commit. Lazy links resolve in that past too. */
    public LarchTemplate asOf(long commit) {
        return new LarchTemplate(mappingContext, sessions.asOf(commit), projections);
    }

    /** Returns a read-only template for the database as it was at an instant. */
    public LarchTemplate asOf(Instant time) {
        return new LarchTemplate(mappingContext, sessions.asOf(time), projections);
    }

    public LarchMappingContext getMappingContext() {
        return mappingContext;
    }

    public LarchDatabase getDatabase() {
        return sessions.access().database();
    }

    /** Repositories reach this through {@code Templates}. */
    EntitySessions sessions() {
        return sessions;
    }

    /** Repositories reach this through {@code Templates}. */
    JpqlStatements statements() {
        return statements.get();
    }

    private JpqlStatements newStatements() {
        return new JpqlStatements(sessions, queries, projections);
    }
}
