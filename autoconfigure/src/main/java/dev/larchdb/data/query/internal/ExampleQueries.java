package dev.larchdb.data.query.internal;

import dev.larchdb.data.criteria.EntityQuery;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;
import org.springframework.util.Assert;

/** Query by example, as Spring Data's interfaces spell it. */
public final class ExampleQueries<T> implements ListQueryByExampleExecutor<T> {
    private final Queries queries;

    /** Where a query of any class begins. */
    public interface Queries {
        <S> EntityQuery<S> of(Class<S> type);
    }

    public ExampleQueries(Queries queries) {
        this.queries = queries;
    }

    @Override
    public <S extends T> Optional<S> findOne(Example<S> example) {
        return query(example).one();
    }

    @Override
    public <S extends T> List<S> findAll(Example<S> example) {
        return query(example).list();
    }

    @Override
    public <S extends T> List<S> findAll(Example<S> example, Sort sort) {
        return query(example).orderBy(sort).list();
    }

    @Override
    public <S extends T> Page<S> findAll(Example<S> example, Pageable pageable) {
        return query(example).page(pageable);
    }

    @Override
    public <S extends T> long count(Example<S> example) {
        return query(example).count();
    }

    @Override
    public <S extends T> boolean exists(Example<S> example) {
        return query(example).exists();
    }

    @Override
    public <S extends T, R> R findBy(Example<S> example, Function<FetchableFluentQuery<S>, R> work) {
        Assert.notNull(work, "The query function must not be null.");
        return work.apply(new Fluent<>(query(example), Sort.unsorted(), Limit.unlimited()));
    }

    private <S> EntityQuery<S> query(Example<S> example) {
        Assert.notNull(example, "The example must not be null.");
        return queries.of(example.getProbeType()).matching(example);
    }

    /** Keeps the order and the limit apart, because a page replaces them and a count knows neither. */
    private record Fluent<S>(EntityQuery<S> query, Sort sort, Limit most) implements FetchableFluentQuery<S> {
        @Override
        public FetchableFluentQuery<S> sortBy(Sort more) {
            return new Fluent<>(query, sort.and(more), most);
        }

        @Override
        public FetchableFluentQuery<S> limit(int limit) {
            Assert.isTrue(limit >= 0, "The limit must not be negative.");
            return new Fluent<>(query, sort, Limit.of(limit));
        }

        @Override
        public <R> FetchableFluentQuery<R> as(Class<R> type) {
            return new Fluent<>(query.as(type), sort, most);
        }

        /** Changes nothing: an entity is always whole, since saving one with properties left out would erase them. */
        @Override
        public FetchableFluentQuery<S> project(Collection<String> properties) {
            Assert.notNull(properties, "The properties must not be null.");
            return this;
        }

        @Override
        public @Nullable S oneValue() {
            return (most.isLimited() ? selected() : query).one().orElse(null);
        }

        @Override
        public @Nullable S firstValue() {
            return selected().first().orElse(null);
        }

        @Override
        public List<S> all() {
            return selected().list();
        }

        @Override
        public Window<S> scroll(ScrollPosition position) {
            return selected().scroll(position);
        }

        @Override
        public Page<S> page(Pageable pageable) {
            Page<S> page = selectedFor(pageable).page(pageable);
            return new PageImpl<>(page.getContent(), withSort(pageable), page.getTotalElements());
        }

        @Override
        public Slice<S> slice(Pageable pageable) {
            Slice<S> slice = selectedFor(pageable).slice(pageable);
            return new SliceImpl<>(slice.getContent(), withSort(pageable), slice.hasNext());
        }

        @Override
        public Stream<S> stream() {
            return selected().stream();
        }

        @Override
        public long count() {
            return query.count();
        }

        @Override
        public boolean exists() {
            return query.exists();
        }

        private EntityQuery<S> selected() {
            return selectedFor(Pageable.unpaged());
        }

        private EntityQuery<S> selectedFor(Pageable pageable) {
            Assert.notNull(pageable, "The pageable must not be null. Pass Pageable.unpaged().");
            EntityQuery<S> ordered = pageable.getSort().isSorted() ? query : query.orderBy(sort);
            return most.isLimited() && pageable.isUnpaged() ? ordered.limit(most.max()) : ordered;
        }

        /** A Pageable of the user's own class stays as it is, since only that class knows what its next page is. */
        private Pageable withSort(Pageable pageable) {
            if (pageable.getSort().isSorted() || sort.isUnsorted()) {
                return pageable;
            } else if (pageable instanceof PageRequest request) {
                return request.withSort(sort);
            }
            return pageable.isUnpaged() ? Pageable.unpaged(sort) : pageable;
        }
    }
}
