package dev.larchdb.data.query.internal;

import dev.larchdb.data.criteria.internal.Fetchable;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;

/** How a method returns its results, and what its special arguments do to them, whether its query is derived or declared. */
enum ReturnForm {
    ONE,
    LIST,
    STREAM,
    PAGE,
    SLICE,
    WINDOW;

    static ReturnForm of(QueryMethod method) {
        if (method.isScrollQuery()) {
            return WINDOW;
        } else if (method.isPageQuery() || method.isSliceQuery()) {
            return method.isPageQuery() ? PAGE : SLICE;
        }
        return method.isStreamQuery() ? STREAM : method.isCollectionQuery() ? LIST : ONE;
    }

    @Nullable
    Object fetch(Fetchable<?> all, ParametersParameterAccessor given) {
        Fetchable<?> query = narrowed(all, given);
        Pageable pageable = pageable(given);
        return switch (this) {
            case ONE -> query.within(pageable).one().orElse(null);
            case LIST -> query.within(pageable).list();
            case STREAM -> query.within(pageable).stream();
            case PAGE -> query.page(pageable);
            case SLICE -> query.slice(pageable);
            case WINDOW -> scroll(query, pageable, given);
        };
    }

    /** Applies a call's sort, limit and projection. */
    Fetchable<?> narrowed(Fetchable<?> all, ParametersParameterAccessor given) {
        Parameters<?, ?> parameters = given.getParameters();
        Fetchable<?> query = parameters.hasSortParameter() ? all.orderBy(given.getSort()) : all;
        Limit limit = parameters.hasLimitParameter() ? given.getLimit() : Limit.unlimited();
        // A slice takes its limit as the size of a page, so that it can tell whether more follows.
        if (limit.isLimited() && (this != SLICE || limit.max() == 0)) {
            query = query.limit(limit.max());
        }
        Class<?> projection = given.findDynamicProjection();
        return projection == null ? query : query.as(projection);
    }

    /** Without such a parameter Spring Data makes a page of the sort and the limit, which fails for a limit of 0. */
    static Pageable pageable(ParametersParameterAccessor given) {
        Limit limit = given.getParameters().hasLimitParameter() ? given.getLimit() : Limit.unlimited();
        return limit.isLimited() && limit.max() == 0 ? Pageable.unpaged() : given.getPageable();
    }

    private static Object scroll(Fetchable<?> query, Pageable pageable, ParametersParameterAccessor given) {
        Fetchable<?> sorted = query.orderBy(pageable.getSort());
        ScrollPosition position = given.getScrollPosition();
        return (pageable.isPaged() ? sorted.limit(pageable.getPageSize()) : sorted)
                .scroll(position == null ? ScrollPosition.offset() : position);
    }
}
