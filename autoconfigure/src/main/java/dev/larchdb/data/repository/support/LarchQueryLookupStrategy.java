package dev.larchdb.data.repository.support;

import dev.larchdb.data.query.internal.CheckedQuery;
import dev.larchdb.data.query.internal.DeclaredQuery;
import dev.larchdb.data.query.internal.DerivedQuery;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.QueryCreationException;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.ValueExpressionDelegate;

/** Gives each method its declared query, or else one from its name. A method that cannot work fails here, when its repository is created. */
record LarchQueryLookupStrategy(LarchTemplate template, ValueExpressionDelegate expressions)
        implements QueryLookupStrategy {
    @Override
    public RepositoryQuery resolveQuery(
            Method method, RepositoryMetadata metadata, ProjectionFactory projections, NamedQueries namedQueries) {
        CheckedQuery query = naming(method, metadata, () -> {
            DeclaredQuery.Declaration declared = new Declarations(metadata, namedQueries).of(method);
            return declared == null
                    ? new DerivedQuery(method, metadata, projections, template, LockedLookups.isMarked(method))
                    : new DeclaredQuery(method, metadata, projections, declared, template, expressions);
        });
        Templates.sessionsOf(template)
                .schema()
                .onceStarted(() -> naming(method, metadata, () -> {
                    query.check();
                    return query;
                }));
        return query;
    }

    private static CheckedQuery naming(Method method, RepositoryMetadata metadata, Supplier<CheckedQuery> step) {
        try {
            return step.get();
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
