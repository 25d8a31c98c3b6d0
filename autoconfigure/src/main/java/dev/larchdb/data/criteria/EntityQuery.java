package dev.larchdb.data.criteria;

import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.engine.eav.query.Update;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/**
 * A query over the entities of one class and its subclasses, by the names and values of Java properties. It is
 * immutable and holds no transaction, so it can be kept, shared and narrowed.
 *
 * <pre>{@code
 * Page<Track> page = tracks.query()
 *         .where(where("genre.name").is("Jazz"))
 *         .orderBy(Sort.by("name"))
 *         .page(PageRequest.of(0, 20));
 * }</pre>
 *
 * <p>Each call that gives a result runs in the current transaction, or else on one snapshot. The ascending id breaks
 * ties, and is the order where none is asked for. A path, test or argument that does not suit the entity gives an
 * {@link org.springframework.dao.InvalidDataAccessApiUsageException}.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 *
 * @param <T> the entity class, or the projection of it
 */
public interface EntityQuery<T> {
    /** Adds criteria to those that the query has. Where a path ends in a link, give an entity, a Ref or an id. */
    EntityQuery<T> where(Criteria criteria);

    /** Adds the criteria of an example, and keeps to the class of its probe. */
    EntityQuery<T> matching(Example<?> example);

    /** Adds keys to the order, after those that it has. */
    EntityQuery<T> orderBy(Sort sort);

    EntityQuery<T> skip(long count);

    EntityQuery<T> limit(long count);

    /** Gives results as an interface, a record or a class with a constructor; or keeps to a subclass of the entity. */
    <R> EntityQuery<R> as(Class<R> type);

    /** Gives equal projections once. Entities are always distinct. */
    EntityQuery<T> distinct();

    /**
     * Locks the selected entities until the transaction ends, and reads them as the latest commit has left them, as
     * {@code @Lock} does for a repository's method. The total of a page locks nothing.
     */
    EntityQuery<T> locked();

    List<T> list();

    Optional<T> first();

    /**
     * Returns the only result, if there is one.
     *
     * @throws org.springframework.dao.IncorrectResultSizeDataAccessException if there are several
     */
    Optional<T> one();

    /** Reads results as they are asked for. Outside a transaction it holds one snapshot until it is closed or used up. */
    Stream<T> stream();

    /** Returns a page of what {@link #list()} would give, with a total from the same snapshot. */
    Page<T> page(Pageable pageable);

    Slice<T> slice(Pageable pageable);

    /** Returns the results next to a position, as many as {@link #limit} allows. */
    Window<T> scroll(ScrollPosition position);

    long count();

    boolean exists();

    /** Adds up exactly, to zero if there are no values. For values that may be NaN or infinite use {@link #aggregate}. */
    BigDecimal sum(String path);

    /** Returns the mean of the values that are not missing, to 34 digits. */
    Optional<BigDecimal> avg(String path);

    <V> Optional<V> min(String path, Class<V> type);

    <V> Optional<V> max(String path, Class<V> type);

    /** Computes several figures in one pass. */
    Group aggregate(Aggregate... aggregates);

    Grouping groupBy(String... paths);

    /**
     * Changes all the selected entities or none, without loading them: versions are raised and indexes, links and
     * unique values kept true, but no callback runs and nothing is audited.
     *
     * @return how many entities were selected
     */
    long update(Update... updates);

    /**
     * Deletes all the selected entities or none, as {@code deleteAllById} would. Outside a transaction they may be any number.
     *
     * @return how many entities were selected
     */
    long delete();

    /** Describes the plan, one step to a line, each above the steps that feed it. */
    String explain();

    /** Entities in groups, by the values at some paths. A group's key for a link is the target's id. */
    interface Grouping {
        /** Returns the figures of each group, in ascending order of the keys. */
        List<Group> aggregate(Aggregate... aggregates);
    }
}
