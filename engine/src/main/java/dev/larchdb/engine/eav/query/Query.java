package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredNames;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Spool;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.MutableItemSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Selects entities of one type, by the names and values of the stored schema. A query is immutable and thread-safe,
 * and all queries that are made from one {@link #from} share the paths and indexes that they have looked up.
 *
 * <pre>{@code
 * List<Object> ids = Query.from("Track")
 *         .where(Criteria.where("genre.name").is("Jazz"))
 *         .orderBy(Order.descending("milliseconds"))
 *         .limit(10)
 *         .ids(snapshot);
 * }</pre>
 *
 * <p>Each entity is given once. The ascending id breaks ties, and is the order where none is asked for, so an index
 * never changes a result. The logger {@code dev.larchdb.query} prints, at debug level, each query's plan and how many
 * items it read.
 *
 * <p>A name that the schema lacks gives a {@link dev.larchdb.engine.error.SchemaException}, and a test or an argument
 * that does not suit its path an {@link IllegalArgumentException}.
 */
public final class Query {
    /** The path of the id, whatever it is called. */
    public static final String ID = StoredNames.ID;

    private final QueriedType subject;
    private final Request request;
    private final boolean locked;

    private Query(QueriedType subject, Request request, boolean locked) {
        this.subject = subject;
        this.request = request;
        this.locked = locked;
    }

    /** Selects all entities of a type and of its subtypes. */
    public static Query from(String entity) {
        return resolvedBy(entity, catalog -> new StoredNames(catalog.entity(entity)));
    }

    /**
     * As {@link #from}, for a caller that knows what the paths mean in each schema. A schema for which it gives no
     * resolver has no such entities. Spring Data's queries reach this through a {@code Door}.
     */
    static Query resolvedBy(String entity, Function<Catalog, @Nullable PathResolver> resolvers) {
        return new Query(new QueriedType(entity, resolvers), Request.EVERYTHING, false);
    }

    /** Adds criteria to those that the query has. */
    public Query where(Criteria criteria) {
        return new Query(subject, request.and(criteria), locked);
    }

    /** Adds keys to the order, after those that it has. */
    public Query orderBy(Order... orders) {
        return orderBy(List.of(orders));
    }

    public Query orderBy(List<Order> orders) {
        return orders.isEmpty() ? this : new Query(subject, request.thenBy(orders), locked);
    }

    /**
     * Starts behind a position in the order, which need not be that of an entity that exists.
     *
     * @param position a value for each key of the order and then, unless the id is one of them, an id
     */
    public Query after(List<@Nullable Object> position) {
        return new Query(subject, request.startingAfter(new ArrayList<>(position)), locked);
    }

    /** Keeps, before any skip or limit, only the first entity for each combination of the values at some paths. */
    public Query distinctBy(List<String> paths) {
        return new Query(subject, request.distinctBy(paths), locked);
    }

    public Query skip(long count) {
        return new Query(subject, request.window(count, request.limit()), locked);
    }

    public Query limit(long count) {
        return new Query(subject, request.window(request.skip(), count), locked);
    }

    /**
     * Has the query lock the entities that it selects until its transaction ends, and read them as the latest commit has left
     * them. It waits for other transactions' locks, and their commits wait for its own. Readers never wait.
     *
     * <p>It throws a {@link dev.larchdb.engine.error.ConflictException} if something that the transaction read earlier has
     * changed, so lock before you read. A wait that comes to nothing rolls the transaction back, with a
     * {@link dev.larchdb.engine.error.LockNotAvailableException} or a {@link dev.larchdb.engine.error.DeadlockException}.
     */
    public Query locked() {
        return new Query(subject, request, true);
    }

    public List<Object> ids(ItemSpace space) {
        return answer(keysToRead(space), Execution::ids, List::of);
    }

    /** Returns for each entity the single values at some paths. No other attribute is decoded. */
    public List<List<@Nullable Object>> select(ItemSpace space, List<String> paths) {
        return answer(keysToRead(space), execution -> execution.select(paths), List::of);
    }

    /** Selects lazily, among the entities as they are now: later writes in the transaction do not change the stream. */
    public Stream<List<@Nullable Object>> stream(ItemSpace space, List<String> paths) {
        return answer(
                new QueryContext(keysToRead(space).frozen()), execution -> execution.stream(paths), Stream::empty);
    }

    /** Counts what {@link #ids} would give. A range of an index is counted in O(log n). */
    public long count(ItemSpace space) {
        return answer(keysToRead(space), Execution::count, () -> 0L);
    }

    public boolean exists(ItemSpace space) {
        return answer(keysToRead(space), Execution::exists, () -> false);
    }

    /**
     * Computes figures for each combination of values at the paths, in ascending order of those values. Without paths
     * there is exactly one group. An entity with several values at a path counts in the group of each. Groups that do
     * not fit in the queries' memory stay in a scratch file, which the list reads until it is collected as garbage.
     */
    public List<Group> aggregate(ItemSpace space, List<String> groupBy, List<Aggregate> aggregates) {
        return answer(
                keysToRead(space),
                execution -> execution.aggregate(groupBy, aggregates),
                () -> Aggregation.ofNothing(groupBy, aggregates));
    }

    /**
     * Changes all the selected entities or none, raises the versions of those that differ, and counts the selected. It first
     * locks them, as {@link #delete} does, but unless the query is {@link #locked()} goes on without a lock that it cannot get.
     */
    public long update(MutableItemSpace transaction, List<Update> updates) {
        KeyEditor keys = KeyEditor.of(transaction);
        BulkUpdate update = new BulkUpdate(subject.scope(Catalog.of(keys)), keys, updates);
        return withLockedIds(keys, update::apply);
    }

    /** Deletes all the selected entities or none, and counts them. */
    public long delete(MutableItemSpace transaction) {
        KeyEditor keys = KeyEditor.of(transaction);
        StoredType type = subject.scope(Catalog.of(keys)).type();
        return withLockedIds(keys, ids -> new EntityWriter(keys).deleteEach(type, ids));
    }

    /** Describes how {@link #ids} would be answered, one step to a line, each above the steps that feed it. */
    public String explain(ItemSpace space) {
        return answer(Keys.of(space), Execution::explain, () -> this + "\n  nothing");
    }

    @Override
    public String toString() {
        return subject.name() + request;
    }

    private Keys keysToRead(ItemSpace space) {
        if (locked) {
            withLockedIds(KeyEditor.forLocking(space), Spool::size);
        }
        return Keys.of(space);
    }

    private long withLockedIds(KeyEditor keys, ToLongFunction<Spool<Object>> work) {
        Catalog catalog = Catalog.of(keys);
        if (subject.isNotYetIn(catalog)) {
            return 0;
        }
        EntityScope scope = subject.scope(catalog);
        try (QueryContext run = new QueryContext(keys)) {
            return work.applyAsLong(
                    keys.locking(locked, found -> new Execution(scope, request, run).idsToLock(found), Spool::close));
        }
    }

    private <T> T answer(Keys keys, Function<Execution, T> work, Supplier<T> nothing) {
        try (QueryContext run = new QueryContext(keys)) {
            return answer(run, work, nothing);
        }
    }

    private <T> T answer(QueryContext run, Function<Execution, T> work, Supplier<T> nothing) {
        Catalog catalog = Catalog.of(run.keys());
        return subject.isNotYetIn(catalog)
                ? nothing.get()
                : work.apply(new Execution(subject.scope(catalog), request, run));
    }
}
