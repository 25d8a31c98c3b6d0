package dev.larchdb.data.repository;

import dev.larchdb.data.criteria.EntityQuery;
import java.time.Instant;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.data.repository.ListPagingAndSortingRepository;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;

/**
 * A repository of Larch entities. A call joins the current transaction. Outside one, a read sees the latest commit,
 * and a write is a commit of its own that is tried again if it loses a conflict.
 *
 * <p>Extend this interface with your own. Only Larch implements it, and may add methods to it; for a base class of your
 * own, extend {@code SimpleLarchRepository}.
 */
@NoRepositoryBean
public interface LarchRepository<T, ID>
        extends ListCrudRepository<T, ID>, ListPagingAndSortingRepository<T, ID>, ListQueryByExampleExecutor<T> {
    /** Begins a query of these entities, for filters that are put together at run time, bulk changes and aggregates. */
    EntityQuery<T> query();

    /**
     * Returns this repository as it was after a commit. It refuses writes, and its entities' links lead into the same
     * past. To reach your own query methods, declare this method again with your interface as its return type.
     *
     * @throws org.springframework.dao.DataRetrievalFailureException if history does not go back so far
     */
    LarchRepository<T, ID> asOf(long commit);

    /** Returns this repository as of the last commit at or before a time. See {@link #asOf(long)}. */
    LarchRepository<T, ID> asOf(Instant time);
}
