package dev.larchdb.data.repository.support;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.criteria.internal.MappedQuery;
import dev.larchdb.data.query.internal.ExampleQueries;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.template.LarchTemplate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;
import org.springframework.util.Assert;

/** The base class of repositories, a thin shell over the template. A subclass needs a constructor like this one's. */
public class SimpleLarchRepository<T, ID> implements LarchRepository<T, ID> {
    private static final String NO_ID = "The id must not be null.";
    private static final String NO_IDS = "The ids must not be null.";
    private static final String NO_ENTITY = "The entity must not be null.";
    private static final String NO_ENTITIES = "The entities must not be null.";

    private final Class<T> type;
    private final LarchTemplate template;
    private final ExampleQueries<T> examples;
    private Function<LarchTemplate, ?> past;
    private @Nullable ProjectionFactory projections;

    public SimpleLarchRepository(EntityInformation<T, ID> entity, LarchTemplate template) {
        this.type = entity.getJavaType();
        this.template = template;
        this.examples = new ExampleQueries<>(this::queryOf);
        this.past = then -> new SimpleLarchRepository<>(entity, then);
    }

    /** Lets {@code asOf} return the user's interface rather than this class. */
    void createPastWith(Function<LarchTemplate, ?> past) {
        this.past = past;
    }

    /** Lets the expressions of interface projections reach the repository's beans, which may not be the template's. */
    void projectWith(ProjectionFactory factory) {
        this.projections = factory;
    }

    @Override
    public <S extends T> S save(S entity) {
        Assert.notNull(entity, NO_ENTITY);
        return template.save(entity);
    }

    @Override
    public <S extends T> List<S> saveAll(Iterable<S> entities) {
        Assert.notNull(entities, NO_ENTITIES);
        return template.saveAll(entities);
    }

    @Override
    public Optional<T> findById(ID id) {
        Assert.notNull(id, NO_ID);
        return template.findById(type, id);
    }

    @Override
    public boolean existsById(ID id) {
        Assert.notNull(id, NO_ID);
        return template.existsById(type, id);
    }

    @Override
    public List<T> findAll() {
        return template.findAll(type);
    }

    @Override
    public List<T> findAllById(Iterable<ID> ids) {
        Assert.notNull(ids, NO_IDS);
        return template.findAllById(type, ids);
    }

    @Override
    public List<T> findAll(Sort sort) {
        Assert.notNull(sort, "The sort must not be null. Pass Sort.unsorted().");
        return template.query(type).orderBy(sort).list();
    }

    @Override
    public Page<T> findAll(Pageable pageable) {
        Assert.notNull(pageable, "The pageable must not be null. Pass Pageable.unpaged().");
        return template.query(type).page(pageable);
    }

    @Override
    public long count() {
        return template.count(type);
    }

    @Override
    public void deleteById(ID id) {
        Assert.notNull(id, NO_ID);
        template.deleteById(type, id);
    }

    @Override
    public void delete(T entity) {
        Assert.notNull(entity, NO_ENTITY);
        template.delete(entity);
    }

    @Override
    public void deleteAllById(Iterable<? extends ID> ids) {
        Assert.notNull(ids, NO_IDS);
        template.deleteAllById(type, ids);
    }

    @Override
    public void deleteAll(Iterable<? extends T> entities) {
        Assert.notNull(entities, NO_ENTITIES);
        template.deleteAll(entities);
    }

    @Override
    public void deleteAll() {
        template.deleteAll(type);
    }

    @Override
    public EntityQuery<T> query() {
        return queryOf(type);
    }

    @Override
    public <S extends T> Optional<S> findOne(Example<S> example) {
        return examples.findOne(example);
    }

    @Override
    public <S extends T> List<S> findAll(Example<S> example) {
        return examples.findAll(example);
    }

    @Override
    public <S extends T> List<S> findAll(Example<S> example, Sort sort) {
        return examples.findAll(example, sort);
    }

    @Override
    public <S extends T> Page<S> findAll(Example<S> example, Pageable pageable) {
        return examples.findAll(example, pageable);
    }

    @Override
    public <S extends T> long count(Example<S> example) {
        return examples.count(example);
    }

    @Override
    public <S extends T> boolean exists(Example<S> example) {
        return examples.exists(example);
    }

    @Override
    public <S extends T, R extends @Nullable Object> R findBy(
            Example<S> example, Function<FetchableFluentQuery<S>, R> query) {
        return examples.findBy(example, query);
    }

    @Override
    public LarchRepository<T, ID> asOf(long commit) {
        return over(template.asOf(commit));
    }

    @Override
    public LarchRepository<T, ID> asOf(Instant time) {
        Assert.notNull(time, "The time must not be null.");
        return over(template.asOf(time));
    }

    private <S> EntityQuery<S> queryOf(Class<S> entity) {
        EntityQuery<S> query = template.query(entity);
        return projections != null && query instanceof MappedQuery<S> mapped
                ? mapped.projectingWith(projections)
                : query;
    }

    @SuppressWarnings("unchecked")
    private LarchRepository<T, ID> over(LarchTemplate then) {
        return (LarchRepository<T, ID>) past.apply(then);
    }
}
