package dev.larchdb.data.query.internal;

import dev.larchdb.data.template.LarchTemplate;
import java.lang.reflect.Method;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.QueryCreationException;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.RepositoryQuery;

/** Derives a query from each method's name. A method that cannot work fails here, when its repository is created. */
public final class LarchQueryLookupStrategy implements QueryLookupStrategy {
    private final LarchTemplate template;

    public LarchQueryLookupStrategy(LarchTemplate template) {
        this.template = template;
    }

    @Override
    public RepositoryQuery resolveQuery(
            Method method, RepositoryMetadata metadata, ProjectionFactory projections, NamedQueries namedQueries) {
        try {
            return new DerivedQuery(method, metadata, projections, template);
        } catch (IllegalArgumentException
                | MappingException
                | IllegalStateException
                | InvalidDataAccessApiUsageException e) {
            Class<?> repository = metadata.getRepositoryInterface();
            String message = "%s.%s cannot be a query: %s"
                    .formatted(repository.getSimpleName(), method.getName(), e.getMessage());
            throw QueryCreationException.create(message, e, repository, method);
        }
    }
}
