package dev.larchdb.data.template.jpql;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;

/**
 * A JPQL statement with its arguments. It is immutable and holds no transaction, so it can be kept and shared.
 *
 * <pre>{@code
 * List<Track> jazz = template.jpql("select t from Track t where t.genre.name = :genre", Track.class)
 *         .with("genre", "Jazz")
 *         .list();
 * }</pre>
 *
 * <p>Each call that gives a result runs in the current transaction, or else on one snapshot. A mistake in the statement
 * or in an argument gives an {@link org.springframework.dao.InvalidDataAccessApiUsageException} that shows the place.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 *
 * @param <T> what each row is given as. A selected value that is missing gives a null element.
 */
public interface JpqlQuery<T> {
    /** Gives the argument for {@code :name}. For an entity give the entity, a Ref or an id. */
    JpqlQuery<T> with(String name, @Nullable Object argument);

    /** Gives the argument for {@code ?1}, {@code ?2} and so on. */
    JpqlQuery<T> with(int position, @Nullable Object argument);

    /** Adds keys after those of the statement. Each is a result's alias, or a path from an alias or from the first entity. */
    JpqlQuery<T> orderBy(Sort sort);

    JpqlQuery<T> skip(long count);

    JpqlQuery<T> limit(long count);

    List<T> list();

    /**
     * Returns the only result. It is empty if there is no row, or if the row's one value is missing.
     *
     * @throws org.springframework.dao.IncorrectResultSizeDataAccessException if there are several
     */
    Optional<T> one();

    /** Reads results as they are asked for. Outside a transaction it holds one snapshot until it is closed or used up. */
    Stream<T> stream();

    /** Returns a page of the rows, with a total from the same snapshot. */
    Page<T> page(Pageable pageable);

    Slice<T> slice(Pageable pageable);

    /** Counts the rows without making results of them. */
    long count();

    /**
     * Runs an update or a delete, for all its entities or none. Versions are raised and indexes, links and unique values
     * kept true, but no callback runs and nothing is audited. Outside a transaction the entities may be any number.
     *
     * @return how many entities were selected
     */
    long update();

    /** Describes the plan for these arguments, one step to a line, each above the steps that feed it. */
    String explain();
}
