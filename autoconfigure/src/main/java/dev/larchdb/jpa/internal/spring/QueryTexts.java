package dev.larchdb.jpa.internal.spring;

import dev.larchdb.jpa.internal.query.SqlQuery;
import org.springframework.data.jpa.provider.QueryExtractor;

/** Gives Spring Data JPA the text of a named query. For a provider that it does not know it would parse an empty one, and fail. */
public final class QueryTexts implements QueryExtractor {
    @Override
    public String extractQueryString(Object query) {
        return query.toString();
    }

    @Override
    public boolean isNativeQuery(Object query) {
        return query.toString().startsWith(SqlQuery.MARK);
    }

    @Override
    public boolean canExtractQuery() {
        return true;
    }
}
