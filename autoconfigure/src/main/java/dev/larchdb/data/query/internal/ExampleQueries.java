package dev.larchdb.data.query.internal;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.template.LarchTemplate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;
import org.springframework.util.Assert;

/** Query by example, as Spring Data's interfaces spell it. */
public final class ExampleQueries<T> implements ListQueryByExampleExecutor<T> {
    private final LarchTemplate template;

    public ExampleQueries(LarchTemplate template) {
        this.template = template;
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
        return work.apply(new Fluent<>(query(example), Sort.unsorted()));
    }

    private <S> EntityQuery<S> query(Example<S> example) {
        Assert.notNull(example, "The example must not be null.");
        return template.query(example.getProbeType()).matching(example);
    }

    /** Keeps the order apart, because a page's own order replaces it. */
    private record Fluent<S>(EntityQuery<S> query, Sort sort) implements FetchableFluentQuery<S> {
        @Override
        public FetchableFluentQuery<S> sortBy(Sort more) {
            return new Fluent<>(query, sort.and(more));
        }

        @Override
        public FetchableFluentQuery<S> limit(int limit) {
            return new Fluent<>(query.limit(limit), sort);
        }

        @Override
        public <R> FetchableFluentQuery<R> as(Class<R> type) {
            return new Fluent<>(query.as(type), sort);
        }

        /** Changes nothing: an entity is always whole, since saving one with properties left out would erase them. */
        @Override
        public FetchableFluentQuery<S> project(Collection<String> properties) {
            return this;
        }

        @Override
        public @Nullable S oneValue() {
            return query.one().orElse(null);
        }

        @Override
        public @Nullable S firstValue() {
            return query.orderBy(sort).first().orElse(null);
        }

        @Override
        public List<S> all() {
            return query.orderBy(sort).list();
        }

        @Override
        public Window<S> scroll(ScrollPosition position) {
            return query.orderBy(sort).scroll(position);
        }

        @Override
        public Page<S> page(Pageable pageable) {
            return orderedFor(pageable).page(pageable);
        }

        @Override
        public Slice<S> slice(Pageable pageable) {
            return orderedFor(pageable).slice(pageable);
        }

        @Override
        public Stream<S> stream() {
            return query.orderBy(sort).stream();
        }

        @Override
        public long count() {
            return query.count();
        }

        @Override
        public boolean exists() {
            return query.exists();
        }

        private EntityQuery<S> orderedFor(Pageable pageable) {
            return pageable.getSort().isSorted() ? query : query.orderBy(sort);
        }
    }
}
