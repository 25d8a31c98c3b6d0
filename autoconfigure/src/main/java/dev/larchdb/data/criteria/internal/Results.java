package dev.larchdb.data.criteria.internal;

import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Window;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.support.PageableExecutionUtils;
import org.springframework.util.Assert;

/** Reads a selection from one snapshot or transaction, in each of the forms that Spring Data has for results. */
record Results<T>(QueryMapper mapper, Projection projection, ProjectionFactory proxies, ItemSpace space) {
    @SuppressWarnings("unchecked")
    List<T> list(Selection selection) {
        if (projection instanceof Projection.Whole whole) {
            return (List<T>) mapper.sessions()
                    .open(space)
                    .loader()
                    .entities(whole.model(), checked(() -> stored(selection).ids(space)));
        }
        return read(rows(selection));
    }

    /** Each result is a load of its own, so that the stream holds on to none of them. */
    Stream<T> stream(Selection selection) {
        return checked(() -> stored(selection).stream(space, projection.paths()))
                .map(row -> read(row, context()))
                .filter(Objects::nonNull);
    }

    Page<T> page(Selection all, Pageable pageable) {
        List<T> content = list(all.within(pageable));
        return PageableExecutionUtils.getPage(
                content, pageable, () -> stored(all.locked(false)).count(space));
    }

    Slice<T> slice(Selection all, Pageable pageable) {
        Assert.notNull(pageable, "The pageable must not be null. Pass Pageable.unpaged().");
        if (pageable.isUnpaged()) {
            return new SliceImpl<>(list(all.within(pageable)), pageable, false);
        }
        List<List<@Nullable Object>> rows =
                rows(all.thenBy(pageable.getSort()).part(pageable.getOffset(), pageable.getPageSize() + 1L));
        boolean more = dropExtra(rows, pageable.getPageSize());
        return new SliceImpl<>(read(rows), pageable, more);
    }

    /** Here the selection's limit is the size of each window, and its skip counts only at the start. */
    Window<T> scroll(Selection selection, ScrollPosition position) {
        Assert.notNull(position, "The position must not be null. Pass ScrollPosition.keyset() to start.");
        long oneMore = Selection.plus(selection.limit(), 1);
        if (position instanceof OffsetScrollPosition offset) {
            long first = offset.isInitial() ? selection.skip() : Selection.plus(offset.getOffset(), 1);
            List<List<@Nullable Object>> rows = rows(selection.window(first, oneMore));
            boolean more = dropExtra(rows, selection.limit());
            return Window.from(read(rows), OffsetScrollPosition.positionFunction(first), more);
        }
        if (!(position instanceof KeysetScrollPosition start)) {
            throw new InvalidDataAccessApiUsageException(
                    "Scrolling needs ScrollPosition.offset() or ScrollPosition.keyset(), but got " + position + ".");
        }
        Keyset keyset = checked(() -> new Keyset(mapper, selection.sort(), start));
        List<List<@Nullable Object>> rows = checked(() -> keyset.resume(selection.unordered(mapper, projection))
                .skip(start.isInitial() ? selection.skip() : 0)
                .limit(oneMore)
                .select(space, keyset.appendedTo(projection.paths())));
        boolean more = dropExtra(rows, selection.limit());
        if (start.scrollsBackward()) {
            Collections.reverse(rows);
        }
        return Window.from(read(rows), place -> keyset.positionOf(rows.get(place)), more);
    }

    List<List<@Nullable Object>> rows(Selection selection) {
        return checked(() -> stored(selection).select(space, projection.paths()));
    }

    @SuppressWarnings("unchecked")
    List<T> read(List<List<@Nullable Object>> rows) {
        return (List<T>) projection.readAll(rows, context());
    }

    Query stored(Selection selection) {
        return selection.stored(mapper, projection);
    }

    /** Runs work in which a bad argument is the caller's wrong use of a query. */
    static <R extends @Nullable Object> R checked(Supplier<R> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException e) {
            throw new InvalidDataAccessApiUsageException(e.getMessage(), e);
        }
    }

    @SuppressWarnings("unchecked")
    private @Nullable T read(List<@Nullable Object> row, ProjectionContext context) {
        return (T) projection.read(row, context);
    }

    private ProjectionContext context() {
        return new ProjectionContext(space, mapper.sessions().open(space).loader(), proxies, 0);
    }

    private static boolean dropExtra(List<?> rows, long size) {
        boolean more = rows.size() > size;
        if (more) {
            rows.remove(rows.size() - 1);
        }
        return more;
    }
}
