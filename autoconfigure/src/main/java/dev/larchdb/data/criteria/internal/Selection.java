package dev.larchdb.data.criteria.internal;

import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.util.Assert;

/** Which entities a query selects and in what order, in Java's names and values. */
record Selection(Criteria criteria, Sort sort, boolean distinct, long skip, long limit, boolean locked) {
    static final long UNLIMITED = Long.MAX_VALUE;
    static final Selection ALL = new Selection(Criteria.all(), Sort.unsorted(), false, 0, UNLIMITED, false);

    @SuppressWarnings("ReferenceEquality")
    Selection and(Criteria more) {
        Assert.notNull(more, "The criteria must not be null. Pass Criteria.all().");
        return new Selection(criteria == ALL.criteria ? more : criteria.and(more), sort, distinct, skip, limit, locked);
    }

    Selection thenBy(Sort more) {
        Assert.notNull(more, "The sort must not be null. Pass Sort.unsorted().");
        return more.isUnsorted()
                ? this
                : new Selection(criteria, sort.isSorted() ? sort.and(more) : more, distinct, skip, limit, locked);
    }

    Selection withoutDuplicates() {
        return new Selection(criteria, sort, true, skip, limit, locked);
    }

    Selection locked(boolean locking) {
        return new Selection(criteria, sort, distinct, skip, limit, locking);
    }

    Selection window(long first, long most) {
        Assert.isTrue(first >= 0 && most >= 0, "A query cannot skip or be limited to a negative number.");
        return new Selection(criteria, sort, distinct, first, most, locked);
    }

    /** Returns a part of what this selects. */
    Selection part(long offset, long size) {
        return window(plus(skip, offset), Math.min(size, limit == UNLIMITED ? limit : Math.max(0, limit - offset)));
    }

    Selection within(Pageable pageable) {
        Assert.notNull(pageable, "The pageable must not be null. Pass Pageable.unpaged().");
        Selection sorted = thenBy(pageable.getSort());
        return pageable.isPaged() ? sorted.part(pageable.getOffset(), pageable.getPageSize()) : sorted;
    }

    Query stored(QueryMapper mapper, Projection projection) {
        Query query = unordered(mapper, projection);
        query = sort.isSorted() ? query.orderBy(mapper.stored(sort)) : query;
        query = skip > 0 ? query.skip(skip) : query;
        return limit < UNLIMITED ? query.limit(limit) : query;
    }

    Query unordered(QueryMapper mapper, Projection projection) {
        Query query = mapper.all().where(mapper.stored(criteria));
        query = locked ? query.locked() : query;
        return distinct ? query.distinctBy(projection.distinguishing()) : query;
    }

    static long plus(long a, long b) {
        return a > UNLIMITED - b ? UNLIMITED : a + b;
    }
}
