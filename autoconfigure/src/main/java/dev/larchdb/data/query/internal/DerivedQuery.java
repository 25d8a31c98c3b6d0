package dev.larchdb.data.query.internal;

import dev.larchdb.data.criteria.internal.MappedQuery;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Pageable;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.DefaultParameters;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.parser.PartTree;
import org.springframework.util.ClassUtils;

/** A repository method whose name is its query. All that does not depend on the arguments is worked out once. */
public final class DerivedQuery implements CheckedQuery {
    private enum Result {
        COUNT,
        EXISTS,
        DELETE,
        DELETE_AND_LIST,
        DELETE_ONE,
        FIND
    }

    private final QueryMethod method;
    private final Parameters<?, ?> parameters;
    private final DerivedCriteria criteria;
    private final Result result;
    private final ReturnForm form;
    private final MappedQuery<?> base;

    public DerivedQuery(
            Method source,
            RepositoryMetadata metadata,
            ProjectionFactory projections,
            LarchTemplate template,
            boolean locked) {
        this.method = new QueryMethod(source, metadata, projections, DefaultParameters::new);
        this.parameters = method.getParameters();
        EntityModel<?> model = Templates.sessionsOf(template).model(metadata.getDomainType());
        MethodName name = MethodName.parse(source.getName(), model);
        PartTree tree = name.subject();
        Class<?> returned = ClassUtils.resolvePrimitiveIfNecessary(metadata.getReturnedDomainClass(source));
        this.form = ReturnForm.of(method);
        this.result = resultOf(tree, returned);
        this.criteria = new DerivedCriteria(name.alternatives(), source, metadata, parameters, model);

        MappedQuery<?> query = (MappedQuery<?>) template.query(metadata.getDomainType());
        query = query.projectingWith(projections).orderBy(name.sort());
        boolean givesResults = result != Result.COUNT && result != Result.EXISTS && result != Result.DELETE;
        if (givesResults && !parameters.hasDynamicProjection()) {
            query = query.as(returned);
        }
        query = tree.isDistinct() ? query.distinct() : query;
        query = locked ? query.locked() : query;
        Limit limit = tree.getResultLimit();
        this.base = limit.isLimited() ? query.limit(limit.max()) : query;
    }

    @Override
    public void check() {
        base.where(criteria.withoutArguments()).check();
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }

    @Override
    public @Nullable Object execute(@Nullable Object[] arguments) {
        ParametersParameterAccessor given = new ParametersParameterAccessor(parameters, arguments);
        MappedQuery<?> all = base.where(criteria.with(given));
        if (result == Result.FIND) {
            return form.fetch(all, given);
        }
        MappedQuery<?> query = (MappedQuery<?>) form.narrowed(all, given);
        Pageable pageable = ReturnForm.pageable(given);
        return switch (result) {
            case COUNT -> query.count();
            case EXISTS -> query.exists();
            case DELETE -> query.within(pageable).delete();
            case DELETE_AND_LIST -> query.within(pageable).deleteAndList(false);
            default -> {
                List<?> deleted = query.within(pageable).deleteAndList(true);
                yield deleted.isEmpty() ? null : deleted.get(0);
            }
        };
    }

    private Result resultOf(PartTree tree, Class<?> returned) {
        boolean several = form != ReturnForm.ONE;
        boolean number = !several && Number.class.isAssignableFrom(returned);
        boolean nothing = returned == Void.class || returned == void.class;
        if (tree.isCountProjection()) {
            return required(number, Result.COUNT, "a count must return a number, such as long.");
        } else if (tree.isExistsProjection()) {
            return required(!several && returned == Boolean.class, Result.EXISTS, "it must return a boolean.");
        } else if (tree.isDelete()) {
            Result kind = number || nothing ? Result.DELETE : several ? Result.DELETE_AND_LIST : Result.DELETE_ONE;
            return required(
                    !several || method.isCollectionQuery(),
                    kind,
                    "a delete must return void, a number or a collection.");
        }
        return Result.FIND;
    }

    private static Result required(boolean condition, Result result, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
        return result;
    }
}
