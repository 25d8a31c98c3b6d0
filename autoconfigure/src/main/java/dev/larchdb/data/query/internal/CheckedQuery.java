package dev.larchdb.data.query.internal;

import org.springframework.data.repository.query.RepositoryQuery;

/** A repository's query that can tell, before its first call, whether the stored schema can answer it. */
public interface CheckedQuery extends RepositoryQuery {
    /** Throws if the query cannot work. */
    void check();
}
