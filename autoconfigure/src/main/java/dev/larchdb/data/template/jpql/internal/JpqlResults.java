package dev.larchdb.data.template.jpql.internal;

import dev.larchdb.data.template.jpql.internal.result.RowContext;
import dev.larchdb.data.template.jpql.internal.result.RowMapper;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.Invocation;
import dev.larchdb.engine.jpql.internal.execute.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Window;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.support.PageableExecutionUtils;

/** Reads a select from one snapshot or transaction, in each of the forms that Spring Data has for results. */
final class JpqlResults<T> {
    private final JpqlStatement statement;
    private final CompiledStatement compiled;
    private final RowMapper mapper;
    private final Invocation invocation;
    private final ProjectionFactory proxies;
    private final ItemSpace space;
    private final Keys keys;
    private final boolean locked;

    JpqlResults(
            JpqlStatement statement,
            ResolvableType type,
            Invocation invocation,
            ProjectionFactory proxies,
            ItemSpace space,
            boolean locked) {
        this.keys = Keys.of(space);
        JpqlStatement.Compiled found = statement.compiledFor(keys);
        if (statement.modifies()) {
            throw new InvalidDataAccessApiUsageException(
                    "This statement changes data and has no results. Run it with update(): " + statement);
        }
        this.statement = statement;
        this.compiled = found.statement();
        this.mapper = statement.mapper(found, type);
        this.invocation = invocation;
        this.proxies = proxies;
        this.space = space;
        this.locked = locked;
    }

    List<T> list() {
        return read(rows(invocation.range()));
    }

    @SuppressWarnings("unchecked")
    @Nullable
    T one() {
        @Nullable Object[] row;
        try (Feed<@Nullable Object[]> rows = compiled.select(keys, lockedOver(invocation.range()))) {
            row = rows.next();
            if (row != null && rows.next() != null) {
                throw new IncorrectResultSizeDataAccessException(
                        "At most one result was expected, but there are several for \"" + statement
                                + "\". Narrow the query, or ask for a list.",
                        1);
            }
        }
        return row == null ? null : (T) mapper.read(row, context());
    }

    /** Each result is a load of its own, so that the stream holds on to none of them. */
    Stream<T> stream() {
        Invocation all = lockedOver(invocation.range());
        Feed<@Nullable Object[]> rows = compiled.select(keys.frozen(), all);
        Spliterator<T> each = new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
            @Override
            @SuppressWarnings({"unchecked", "NullAway"}) // A missing value is a null element.
            public boolean tryAdvance(Consumer<? super T> action) {
                while (true) {
                    @Nullable Object[] row = MappedJpqlQuery.checked(rows::next);
                    if (row == null) {
                        return false;
                    }
                    RowContext context = context();
                    if (mapper.isCurrent(row, context)) {
                        action.accept((T) mapper.read(row, context));
                        return true;
                    }
                }
            }
        };
        return StreamSupport.stream(each, false).onClose(rows::close);
    }

    Page<T> page(Pageable pageable, ToLongFunction<Keys> total) {
        if (pageable.isUnpaged()) {
            List<T> all = list();
            return new PageImpl<>(all, pageable, all.size());
        }
        List<T> content = read(rows(part(pageable.getOffset(), pageable.getPageSize())));
        return statement.mayRepeat(compiled.results())
                ? new PageImpl<>(content, pageable, total.applyAsLong(keys))
                : PageableExecutionUtils.getPage(content, pageable, () -> total.applyAsLong(keys));
    }

    Slice<T> slice(Pageable pageable) {
        if (pageable.isUnpaged()) {
            return new SliceImpl<>(list(), pageable, false);
        }
        return section(
                part(pageable.getOffset(), pageable.getPageSize()),
                part(pageable.getOffset() + pageable.getPageSize(), 1).limit() > 0,
                (content, more) -> new SliceImpl<>(content, pageable, more));
    }

    /** Here the invocation's limit is the size of each window, and its skip counts only at the start. */
    Window<T> scroll(OffsetScrollPosition position) {
        Range range = invocation.range();
        long first = position.isInitial() ? range.skip() : position.getOffset() + 1;
        return section(
                new Range(first, range.limit()),
                range.limit() != Range.ALL.limit(),
                (content, more) -> Window.from(content, OffsetScrollPosition.positionFunction(first), more));
    }

    /** Reads a range, and finds out whether a row follows it. */
    private <R> R section(Range range, boolean mayGoOn, BiFunction<List<T>, Boolean, R> result) {
        if (!mayGoOn) {
            return result.apply(read(rows(range)), false);
        }
        List<@Nullable Object[]> rows = rows(new Range(range.skip(), range.limit() + 1));
        if (rows.size() > range.limit()) {
            rows.remove(rows.size() - 1);
            return result.apply(read(rows), true);
        }
        boolean more = statement.mayRepeat(compiled.results())
                && !rows(new Range(range.reach(), 1)).isEmpty();
        return result.apply(read(more ? rows(range) : rows), more);
    }

    private Range part(long offset, long size) {
        return invocation.range().narrowedTo(new Range(offset, size));
    }

    /** Returns the invocation for a range, after locking the entities in it if that was asked for. */
    private Invocation lockedOver(Range range) {
        Invocation over = new Invocation(invocation.arguments(), range, invocation.watchdog());
        if (locked) {
            compiled.lock(KeyEditor.forLocking(space), over);
        }
        return over;
    }

    private List<@Nullable Object[]> rows(Range range) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        compiled.select(keys, lockedOver(range)).drain(rows::add);
        return rows;
    }

    @SuppressWarnings("unchecked")
    private List<T> read(List<@Nullable Object[]> rows) {
        return (List<T>) mapper.readAll(rows, context());
    }

    private RowContext context() {
        return new RowContext(space, statement.sessions(), proxies);
    }
}
