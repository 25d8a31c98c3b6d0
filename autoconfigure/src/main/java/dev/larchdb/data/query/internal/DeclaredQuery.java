package dev.larchdb.data.query.internal;

import dev.larchdb.data.query.internal.declared.DeclaredText;
import dev.larchdb.data.query.internal.declared.MethodArguments;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.template.jpql.internal.JpqlStatement;
import dev.larchdb.data.template.jpql.internal.JpqlStatements;
import dev.larchdb.data.template.jpql.internal.MappedJpqlQuery;
import dev.larchdb.engine.jpql.internal.execute.Range;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.DefaultParameters;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.data.repository.util.QueryExecutionConverters;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** A repository method that runs a JPQL statement. All that does not depend on the arguments is worked out once. */
public final class DeclaredQuery implements CheckedQuery {
    /**
     * What is declared for a method.
     *
     * @param count the statement for the total of a page, if one is given
     * @param modifying whether the method is marked as an update or a delete
     * @param locked whether it is marked as locking its results
     */
    public record Declaration(String statement, @Nullable String count, boolean modifying, boolean locked) {}

    private static final Log LOG = LogFactory.getLog(DeclaredQuery.class);

    private final String name;
    private final QueryMethod method;
    private final JpqlStatement statement;
    private final @Nullable JpqlStatement counter;
    private final MethodArguments arguments;
    private final ProjectionFactory projections;
    private final ReturnForm form;
    private final ResolvableType resultType;
    private final boolean needsValue;
    private final boolean locked;
    private final boolean past;

    public DeclaredQuery(
            Method source,
            RepositoryMetadata metadata,
            ProjectionFactory projections,
            Declaration declared,
            LarchTemplate template,
            ValueExpressionDelegate expressions) {
        this.name = metadata.getRepositoryInterface().getSimpleName() + "." + source.getName();
        this.method = new QueryMethod(source, metadata, projections, DefaultParameters::new);
        this.projections = projections;
        this.locked = declared.locked();
        this.past = Templates.sessionsOf(template).access().pastCommit().isPresent();
        DeclaredText text = new DeclaredText(
                Templates.sessionsOf(template).model(metadata.getDomainType()).name());
        JpqlStatements statements = Templates.statementsOf(template);
        this.statement = statements.parse(text.toJpql(declared.statement()));
        this.counter = declared.count() == null ? null : statements.parse(text.toJpql(declared.count()));
        this.arguments = new MethodArguments(
                source,
                metadata.getRepositoryInterface(),
                method.getParameters(),
                text.parametersByExpression(),
                expressions);
        TypeInformation<?> returned = metadata.getReturnType(source);
        while (QueryExecutionConverters.supports(returned.getType())
                && QueryExecutionConverters.isSingleValue(returned.getType())) {
            returned = returned.getRequiredComponentType();
        }
        // An array of objects is one row, and an array of bytes one value.
        boolean oneArray = returned.getType() == Object[].class || returned.getType() == byte[].class;
        this.form = oneArray ? ReturnForm.ONE : ReturnForm.of(method);
        TypeInformation<?> each = form == ReturnForm.ONE ? returned : elementOf(returned);
        this.resultType = each.toResolvableType();
        this.needsValue = source.getReturnType().isPrimitive();
        if (statement.modifies() != declared.modifying()) {
            throw new IllegalArgumentException(
                    declared.modifying()
                            ? "It is marked @Modifying, but its statement is a select."
                            : "Its statement changes data. Mark the method with dev.larchdb.data.repository.Modifying.");
        }
        checkSignature();
    }

    /** A past repository compiles only what is called, so that a statement about later things cannot keep it from the rest. */
    @Override
    public void check() {
        if (past) {
            return;
        }
        List<Argument> uses = new ArrayList<>(statement.parameters());
        if (counter != null) {
            uses.addAll(counter.parameters());
            counter.checkCounts();
        }
        for (String unused : arguments.check(uses)) {
            String problem = "The statement does not use the parameter " + unused + ".";
            // A select's parameter may serve a cache key or an access rule. A forgotten condition of a change loses
            // data.
            Assert.isTrue(!statement.modifies(), problem);
            LOG.warn(name + ": " + problem);
        }
        if (locked) {
            statement.checkLockable();
        }
        if (!statement.modifies() && !method.getParameters().hasDynamicProjection()) {
            statement.checkResults(resultType);
        }
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }

    @Override
    public @Nullable Object execute(@Nullable Object[] call) {
        ParametersParameterAccessor given = new ParametersParameterAccessor(method.getParameters(), call);
        MappedJpqlQuery<?> query = new MappedJpqlQuery<>(
                statement,
                counter,
                resultType,
                projections,
                arguments.of(given, call),
                Sort.unsorted(),
                Range.ALL,
                locked);
        if (statement.modifies()) {
            long changed = query.update();
            return returnsNothing() ? null : changed;
        }
        Object result = form.fetch(query, given);
        if (result == null && needsValue) {
            throw new EmptyResultDataAccessException(
                    method.getName() + " returns " + resultType + ", but \"" + statement
                            + "\" gave no value. Return a wrapper type or an Optional, or use coalesce.",
                    1);
        }
        return result;
    }

    private void checkSignature() {
        Parameters<?, ?> parameters = method.getParameters();
        if (statement.modifies()) {
            Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(resultType.toClass());
            Assert.isTrue(
                    form == ReturnForm.ONE && (returnsNothing() || type == Integer.class || type == Long.class),
                    "An update or a delete must return void, int or long.");
            Assert.isTrue(
                    !parameters.hasSortParameter()
                            && !parameters.hasLimitParameter()
                            && !parameters.hasPageableParameter(),
                    "An update or a delete takes no Sort, Limit or Pageable.");
        } else {
            Assert.isTrue(!returnsNothing(), "Its statement is a select, so it must return something.");
        }
        Assert.isTrue(counter == null || !counter.modifies(), "Its count query must be a select.");
        Assert.isTrue(
                !parameters.hasScrollPositionParameter()
                        || parameters
                                        .getParameter(parameters.getScrollPositionIndex())
                                        .getType()
                                != KeysetScrollPosition.class,
                MappedJpqlQuery.ONLY_OFFSETS);
    }

    private boolean returnsNothing() {
        Class<?> type = resultType.toClass();
        return type == void.class || type == Void.class || type.getName().equals("kotlin.Unit");
    }

    private static TypeInformation<?> elementOf(TypeInformation<?> several) {
        TypeInformation<?> iterable = several.getSuperTypeInformation(Iterable.class);
        TypeInformation<?> element = (iterable == null ? several : iterable).getComponentType();
        return element == null ? TypeInformation.OBJECT : element;
    }
}
