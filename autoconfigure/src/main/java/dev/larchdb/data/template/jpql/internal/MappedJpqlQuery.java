package dev.larchdb.data.template.jpql.internal;

import dev.larchdb.data.criteria.internal.Fetchable;
import dev.larchdb.data.template.jpql.JpqlQuery;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.Invocation;
import dev.larchdb.engine.jpql.internal.execute.Range;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.util.Assert;

/**
 * The {@link JpqlQuery} behind the template and declared queries alike.
 *
 * @param counter the statement that gives a page's total, if that is not the number of this one's rows
 * @param locked whether the entities among the results are locked before they are read
 */
public record MappedJpqlQuery<T>(
        JpqlStatement statement,
        @Nullable JpqlStatement counter,
        ResolvableType type,
        ProjectionFactory proxies,
        Function<String, @Nullable Object> arguments,
        Sort sort,
        Range range,
        boolean locked)
        implements JpqlQuery<T>, Fetchable<T> {

    public static final String ONLY_OFFSETS =
            "A JPQL query scrolls only by ScrollPosition.offset(). To go on from the last"
                    + " result, put its keys in the where clause, or use a derived query.";

    MappedJpqlQuery(JpqlStatement statement, ResolvableType type, ProjectionFactory proxies) {
        this(statement, null, type, proxies, name -> refuseMissing(statement, name), Sort.unsorted(), Range.ALL, false);
    }

    @Override
    public MappedJpqlQuery<T> with(String name, @Nullable Object argument) {
        List<Argument> uses = checked(statement::parameters);
        if (uses.stream().noneMatch(use -> use.parameter().equals(name))) {
            throw new InvalidDataAccessApiUsageException("There is no parameter \"" + name + "\" in \"" + statement
                    + "\"."
                    + Suggestion.among(
                            name,
                            uses.stream().map(Argument::parameter).distinct().toList()));
        }
        Function<String, @Nullable Object> all = asked -> asked.equals(name) ? argument : arguments.apply(asked);
        return new MappedJpqlQuery<>(statement, counter, type, proxies, all, sort, range, locked);
    }

    @Override
    public MappedJpqlQuery<T> with(int position, @Nullable Object argument) {
        return with(String.valueOf(position), argument);
    }

    @Override
    public MappedJpqlQuery<T> orderBy(Sort more) {
        Assert.notNull(more, "The sort must not be null. Pass Sort.unsorted().");
        return more.isUnsorted()
                ? this
                : new MappedJpqlQuery<>(
                        statement,
                        counter,
                        type,
                        proxies,
                        arguments,
                        sort.isSorted() ? sort.and(more) : more,
                        range,
                        locked);
    }

    @Override
    public MappedJpqlQuery<T> skip(long count) {
        return within(new Range(count, range.limit()));
    }

    @Override
    public MappedJpqlQuery<T> limit(long count) {
        return within(new Range(range.skip(), count));
    }

    @Override
    public <R> MappedJpqlQuery<R> as(Class<R> other) {
        return new MappedJpqlQuery<>(
                statement, counter, ResolvableType.forClass(other), proxies, arguments, sort, range, locked);
    }

    @Override
    public MappedJpqlQuery<T> within(Pageable pageable) {
        MappedJpqlQuery<T> sorted = orderBy(sortOf(pageable));
        return pageable.isPaged()
                ? sorted.within(range.narrowedTo(new Range(pageable.getOffset(), pageable.getPageSize())))
                : sorted;
    }

    @Override
    public List<T> list() {
        return fetch(JpqlResults::list);
    }

    @Override
    public Optional<T> one() {
        return fetch(results -> Optional.ofNullable(results.one()));
    }

    @Override
    public Stream<T> stream() {
        return checked(() -> {
            JpqlStatement sorted = statement.sortedBy(sort);
            return sorted.access().stream(space -> results(sorted, space).stream());
        });
    }

    @Override
    public Page<T> page(Pageable pageable) {
        if (counter != null) {
            counter.access();
        }
        return orderBy(sortOf(pageable)).fetch(results -> results.page(pageable, this::count));
    }

    @Override
    public Slice<T> slice(Pageable pageable) {
        return orderBy(sortOf(pageable)).fetch(results -> results.slice(pageable));
    }

    @Override
    public Window<T> scroll(ScrollPosition position) {
        if (!(position instanceof OffsetScrollPosition offset)) {
            throw new InvalidDataAccessApiUsageException(ONLY_OFFSETS);
        }
        return fetch(results -> results.scroll(offset));
    }

    @Override
    public long count() {
        return read(space -> count(Keys.of(space)));
    }

    @Override
    public long update() {
        if (!statement.modifies()) {
            throw new InvalidDataAccessApiUsageException("This is a select, and changes nothing: " + statement);
        } else if (sort.isSorted() || !range.equals(Range.ALL)) {
            throw new InvalidDataAccessApiUsageException(
                    "An update or a delete has no order and no limit: " + statement);
        }
        try {
            return statement.access().writeAnySize(transaction -> {
                KeyEditor keys = KeyEditor.of(transaction);
                return statement.compiledFor(keys).statement().modify(keys, invocation(range));
            });
        } catch (IllegalArgumentException e) {
            // The writer refuses a value that does not suit its attribute in the same way.
            throw new InvalidDataAccessApiUsageException(e.getMessage(), e);
        }
    }

    @Override
    public String explain() {
        return read(space -> {
            Keys keys = Keys.of(space);
            return statement.sortedBy(sort).compiledFor(keys).statement().explain(keys, invocation(range));
        });
    }

    /** Runs work in which a mistake in the statement or in an argument is the caller's wrong use of a query. */
    static <R extends @Nullable Object> R checked(Supplier<R> work) {
        try {
            return work.get();
        } catch (StatementException e) {
            throw new InvalidDataAccessApiUsageException(e.getMessage(), e);
        }
    }

    private long count(Keys keys) {
        long rows = counter == null
                ? statement.compiledFor(keys).statement().count(keys, invocation(Range.ALL))
                : counted(counter.compiledFor(keys).statement(), keys);
        return Math.min(range.limit(), Math.max(0, rows - range.skip()));
    }

    /** A count query that has groups gives a row for each, and then the rows are what counts. */
    private long counted(CompiledStatement query, Keys keys) {
        if (Objects.requireNonNull(counter).hasGroups()) {
            return query.count(keys, invocation(Range.ALL));
        }
        try (Feed<@Nullable Object[]> rows = query.select(keys, invocation(Range.ALL))) {
            @Nullable Object[] first = rows.next();
            if (first != null && rows.next() != null) {
                return query.count(keys, invocation(Range.ALL));
            }
            return first != null && first[0] instanceof Number total ? total.longValue() : 0;
        }
    }

    private <R> R read(Function<ItemSpace, R> work) {
        return checked(() -> statement.access().read(work));
    }

    private <R> R fetch(Function<JpqlResults<T>, R> form) {
        return checked(() -> {
            JpqlStatement sorted = statement.sortedBy(sort);
            return sorted.access().read(space -> form.apply(results(sorted, space)));
        });
    }

    private JpqlResults<T> results(JpqlStatement sorted, ItemSpace space) {
        return new JpqlResults<>(sorted, type, invocation(range), proxies, space, locked);
    }

    private Invocation invocation(Range rows) {
        return new Invocation(arguments, rows, statement.watchdog());
    }

    private MappedJpqlQuery<T> within(Range rows) {
        return new MappedJpqlQuery<>(statement, counter, type, proxies, arguments, sort, rows, locked);
    }

    private static Sort sortOf(Pageable pageable) {
        Assert.notNull(pageable, "The pageable must not be null. Pass Pageable.unpaged().");
        return pageable.getSort();
    }

    private static Object refuseMissing(JpqlStatement statement, String name) {
        Argument use = statement.parameters().stream()
                .filter(each -> each.parameter().equals(name))
                .findFirst()
                .orElseThrow();
        throw use.at().mistake("No argument was given for " + use + ". Give it with \"with\".");
    }
}
