package dev.larchdb.data.criteria.internal;

import static dev.larchdb.data.criteria.internal.Results.checked;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.save.DeleteOperation;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Grouping;
import dev.larchdb.engine.item.ItemSpace;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.util.Assert;

/** The {@link EntityQuery} behind the fluent API, derived queries and examples alike. */
public final class MappedQuery<T> implements EntityQuery<T>, Fetchable<T> {
    private final QueryMapper mapper;
    private final Projections projections;
    private final Selection selection;
    private final Class<?> resultType;
    private final Projection projection;
    private final ProjectionFactory proxies;

    MappedQuery(QueryMapper mapper, Projections projections, ProjectionFactory proxies) {
        this(mapper, projections, Selection.ALL, Object.class, projections.of(mapper, Object.class), proxies);
    }

    private MappedQuery(
            QueryMapper mapper,
            Projections projections,
            Selection selection,
            Class<?> resultType,
            Projection projection,
            ProjectionFactory proxies) {
        this.mapper = mapper;
        this.projections = projections;
        this.selection = selection;
        this.resultType = resultType;
        this.projection = projection;
        this.proxies = proxies;
    }

    @Override
    public MappedQuery<T> where(Criteria criteria) {
        return with(selection.and(criteria));
    }

    @Override
    public MappedQuery<T> matching(Example<?> example) {
        QueryMapper own = narrowedTo(example.getProbeType());
        return checked(() -> new MappedQuery<T>(
                        own, projections, selection, resultType, projections.of(own, resultType), proxies)
                .where(ExampleCriteria.of(own, example)));
    }

    @Override
    public MappedQuery<T> orderBy(Sort sort) {
        return with(selection.thenBy(sort));
    }

    @Override
    public MappedQuery<T> skip(long count) {
        return with(selection.window(count, selection.limit()));
    }

    @Override
    public MappedQuery<T> limit(long count) {
        return with(selection.window(selection.skip(), count));
    }

    @Override
    public <R> MappedQuery<R> as(Class<R> type) {
        Assert.notNull(type, "The type of the results must not be null.");
        QueryMapper own = narrowedTo(type);
        return new MappedQuery<>(own, projections, selection, type, checked(() -> projections.of(own, type)), proxies);
    }

    @Override
    public MappedQuery<T> distinct() {
        return with(selection.withoutDuplicates());
    }

    @Override
    public MappedQuery<T> locked() {
        return with(selection.locked(true));
    }

    /** Uses a repository's factory for interface projections, whose expressions can then reach beans. */
    public MappedQuery<T> projectingWith(ProjectionFactory factory) {
        return new MappedQuery<>(mapper, projections, selection, resultType, projection, factory);
    }

    @Override
    public MappedQuery<T> within(Pageable pageable) {
        return with(selection.within(pageable));
    }

    /** Fails now if the query does not suit the entity. */
    public void check() {
        with(selection.locked(false)).limit(0).list();
    }

    @Override
    public List<T> list() {
        return access().read(space -> results(space).list(selection));
    }

    @Override
    public Optional<T> first() {
        return with(selection.part(0, 1)).one();
    }

    @Override
    public Optional<T> one() {
        List<T> found = access().read(space -> results(space).read(atMostOne(space)));
        return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
    }

    @Override
    public Stream<T> stream() {
        return access().stream(space -> results(space).stream(selection));
    }

    @Override
    public Page<T> page(Pageable pageable) {
        return access().read(space -> results(space).page(selection, pageable));
    }

    @Override
    public Slice<T> slice(Pageable pageable) {
        return access().read(space -> results(space).slice(selection, pageable));
    }

    @Override
    public Window<T> scroll(ScrollPosition position) {
        return access().read(space -> results(space).scroll(selection, position));
    }

    @Override
    public long count() {
        return ask(Query::count);
    }

    @Override
    public boolean exists() {
        return ask(Query::exists);
    }

    @Override
    public BigDecimal sum(String path) {
        return figure(Aggregate.sum(path), BigDecimal.class).orElse(BigDecimal.ZERO);
    }

    @Override
    public Optional<BigDecimal> avg(String path) {
        return figure(Aggregate.avg(path), BigDecimal.class);
    }

    @Override
    public <V> Optional<V> min(String path, Class<V> type) {
        return figure(Aggregate.min(path), type);
    }

    @Override
    public <V> Optional<V> max(String path, Class<V> type) {
        return figure(Aggregate.max(path), type);
    }

    @Override
    public Group aggregate(Aggregate... aggregates) {
        return groupBy().aggregate(aggregates).get(0);
    }

    @Override
    public Grouping groupBy(String... paths) {
        List<String> keys = List.of(paths);
        return aggregates -> ask(new MappedAggregation(mapper, keys, List.of(aggregates))::of);
    }

    @Override
    public long update(Update... updates) {
        return access().writeAnySize(transaction -> checked(() -> stored().update(
                        transaction, Stream.of(updates).map(mapper::stored).toList())));
    }

    @Override
    public long delete() {
        return access().writeAnySize(transaction -> {
            EntitySession session = mapper.sessions().open(transaction);
            // Without callbacks the engine can do it alone.
            if (!session.callbacks().concernDeletes(mapper.model())) {
                return checked(() -> stored().delete(transaction));
            }
            lockToDelete(transaction);
            return delete(session, checked(() -> stored().stream(transaction, Projection.ONLY_THE_ID)));
        });
    }

    /** Deletes the selected entities and returns the results as they were. It fails if one is asked for and there are more. */
    public List<T> deleteAndList(boolean single) {
        return access().writeAnySize(transaction -> {
            lockToDelete(transaction);
            Results<T> results = results(transaction);
            List<List<@Nullable Object>> rows = single ? atMostOne(transaction) : results.rows(selection);
            List<T> deleted = results.read(rows);
            delete(mapper.sessions().open(transaction), rows.stream());
            return deleted;
        });
    }

    @Override
    public String explain() {
        return ask(Query::explain);
    }

    private List<List<@Nullable Object>> atMostOne(ItemSpace space) {
        List<List<@Nullable Object>> rows = results(space).rows(selection.part(0, 2));
        if (rows.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(
                    "At most one result was expected, but there are several for " + stored()
                            + ". Narrow the query, or ask for the first or for a list.",
                    1);
        }
        return rows;
    }

    /** Waits for the selected entities, as the engine does when it deletes them itself. */
    private void lockToDelete(Transaction transaction) {
        KeyEditor keys = KeyEditor.of(transaction);
        StoredType type = Catalog.of(keys).find(mapper.model().name());
        if (type != null && !selection.locked()) {
            Query first =
                    checked(() -> selection.part(0, KeyEditor.MAX_LOCKS + 1).stored(mapper, projection));
            keys.locking(
                    false,
                    found -> {
                        checked(() -> first.ids(transaction)).forEach(id -> found.accept(type.rowPrefix(id)));
                        return first;
                    },
                    unused -> {});
        }
    }

    private long delete(EntitySession session, Stream<List<@Nullable Object>> rows) {
        try (rows) {
            return new DeleteOperation(session).ids(mapper.model(), rows.map(Projection::id)::forEach);
        }
    }

    private <V> Optional<V> figure(Aggregate aggregate, Class<V> type) {
        Object figure = aggregate(aggregate).values().get(0);
        return checked(() -> Optional.ofNullable(MappedAggregation.as(type, aggregate, figure)));
    }

    private <R> R ask(BiFunction<Query, ItemSpace, R> question) {
        return access().read(space -> checked(() -> question.apply(stored(), space)));
    }

    private Query stored() {
        return selection.stored(mapper, projection);
    }

    private Results<T> results(ItemSpace space) {
        return new Results<>(mapper, projection, proxies, space);
    }

    private QueryMapper narrowedTo(Class<?> type) {
        Class<?> own = mapper.model().type();
        return own != type && own.isAssignableFrom(type) ? mapper.forClass(type) : mapper;
    }

    private MappedQuery<T> with(Selection other) {
        return new MappedQuery<>(mapper, projections, other, resultType, projection, proxies);
    }

    private DatabaseAccess access() {
        return mapper.sessions().access();
    }
}
