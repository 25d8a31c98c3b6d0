package dev.larchdb.data.query.internal;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.QueryAnnotation;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.QueryCreationException;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.util.Assert;

/** Derives a query from each method's name. A method that cannot work fails here, when its repository is created. */
public final class LarchQueryLookupStrategy implements QueryLookupStrategy {
    private final LarchTemplate template;

    public LarchQueryLookupStrategy(LarchTemplate template) {
        this.template = template;
    }

    @Override
    public RepositoryQuery resolveQuery(
            Method method, RepositoryMetadata metadata, ProjectionFactory projections, NamedQueries namedQueries) {
        DerivedQuery query = naming(method, metadata, () -> {
            // Deriving from the name would quietly run another query than the one that is written there.
            Assert.isTrue(
                    !AnnotatedElementUtils.isAnnotated(method, QueryAnnotation.class),
                    "It has another store's @Query. Remove that if the name says it all, or else write a default"
                            + " method on the criteria API.");
            return new DerivedQuery(method, metadata, projections, template);
        });
        Templates.sessionsOf(template).schema().onceStarted(() -> naming(method, metadata, query::checked));
        return query;
    }

    private static DerivedQuery naming(Method method, RepositoryMetadata metadata, Supplier<DerivedQuery> step) {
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
