package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredNames;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.MutableItemSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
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

    private Query(QueriedType subject, Request request) {
        this.subject = subject;
        this.request = request;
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
        return new Query(new QueriedType(entity, resolvers), Request.EVERYTHING);
    }

    /** Adds criteria to those that the query has. */
    public Query where(Criteria criteria) {
        return new Query(subject, request.and(criteria));
    }

    /** Adds keys to the order, after those that it has. */
    public Query orderBy(Order... orders) {
        return orderBy(List.of(orders));
    }

    public Query orderBy(List<Order> orders) {
        return orders.isEmpty() ? this : new Query(subject, request.thenBy(orders));
    }

    /**
     * Starts behind a position in the order, which need not be that of an entity that exists.
     *
     * @param position a value for each key of the order and then, unless the id is one of them, an id
     */
    public Query after(List<@Nullable Object> position) {
        return new Query(subject, request.startingAfter(new ArrayList<>(position)));
    }

    /** Keeps, before any skip or limit, only the first entity for each combination of the values at some paths. */
    public Query distinctBy(List<String> paths) {
        return new Query(subject, request.distinctBy(paths));
    }

    public Query skip(long count) {
        return new Query(subject, request.window(count, request.limit()));
    }

    public Query limit(long count) {
        return new Query(subject, request.window(request.skip(), count));
    }

    public List<Object> ids(ItemSpace space) {
        return answer(Keys.of(space), Execution::ids, List::of);
    }

    /** Returns for each entity the single values at some paths. No other attribute is decoded. */
    public List<List<@Nullable Object>> select(ItemSpace space, List<String> paths) {
        return answer(Keys.of(space), execution -> execution.select(paths), List::of);
    }

    /** Selects lazily, among the entities as they are now: later writes in the transaction do not change the stream. */
    public Stream<List<@Nullable Object>> stream(ItemSpace space, List<String> paths) {
        return answer(new QueryContext(Keys.of(space).frozen()), execution -> execution.stream(paths), Stream::empty);
    }

    /** Counts what {@link #ids} would give. A range of an index is counted in O(log n). */
    public long count(ItemSpace space) {
        return answer(Keys.of(space), Execution::count, () -> 0L);
    }

    public boolean exists(ItemSpace space) {
        return answer(Keys.of(space), Execution::exists, () -> false);
    }

    /**
     * Computes figures for each combination of values at the paths, in ascending order of those values. Without paths
     * there is exactly one group. An entity with several values at a path counts in the group of each. Groups that do
     * not fit in the queries' memory stay in a scratch file, which the list reads until it is collected as garbage.
     */
    public List<Group> aggregate(ItemSpace space, List<String> groupBy, List<Aggregate> aggregates) {
        return answer(
                Keys.of(space),
                execution -> execution.aggregate(groupBy, aggregates),
                () -> Aggregation.ofNothing(groupBy, aggregates));
    }

    /** Changes all the selected entities or none, raises the versions of those that differ, and counts the selected. */
    public long update(MutableItemSpace transaction, List<Update> updates) {
        KeyEditor keys = KeyEditor.of(transaction);
        BulkUpdate update = new BulkUpdate(subject.scope(Catalog.of(keys)), keys, updates);
        return answer(keys, execution -> update.apply(execution.idsToChange()), () -> 0L);
    }

    /** Deletes all the selected entities or none, and counts them. */
    public long delete(MutableItemSpace transaction) {
        KeyEditor keys = KeyEditor.of(transaction);
        StoredType type = subject.scope(Catalog.of(keys)).type();
        return answer(keys, execution -> new EntityWriter(keys).deleteEach(type, execution.idsToChange()), () -> 0L);
    }

    /** Describes how {@link #ids} would be answered, one step to a line, each above the steps that feed it. */
    public String explain(ItemSpace space) {
        return answer(Keys.of(space), Execution::explain, () -> this + "\n  nothing");
    }

    @Override
    public String toString() {
        return subject.name() + request;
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
