package dev.larchdb.data.query.internal.declared;

import dev.larchdb.data.criteria.internal.ProjectionType;
import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.ValueExpressionDelegate;

/** Finds the argument for each parameter of a statement among those of a call, and checks beforehand that there is one. */
public final class MethodArguments {
    private final Method method;
    private final Class<?> repository;
    private final List<Parameter> bindable = new ArrayList<>();
    private final @Nullable ExpressionArguments expressions;

    /** By name and by number: a place among the bindable parameters, or past them that of an expression. */
    private final Map<String, Integer> places = new HashMap<>();

    public MethodArguments(
            Method method,
            Class<?> repository,
            Parameters<?, ?> parameters,
            Map<String, String> parametersByExpression,
            ValueExpressionDelegate delegate) {
        this.method = method;
        this.repository = repository;
        for (Parameter parameter : parameters.getBindableParameters()) {
            int place = bindable.size();
            bindable.add(parameter);
            places.put(String.valueOf(place + 1), place);
            parameter.getName().ifPresent(name -> {
                if (places.put(name, place) != null) {
                    throw new IllegalArgumentException("Two of its parameters are called \"" + name + "\".");
                }
            });
        }
        int next = bindable.size();
        for (String name : parametersByExpression.values()) {
            places.put(name, next++);
        }
        this.expressions = parametersByExpression.isEmpty()
                ? null
                : new ExpressionArguments(parametersByExpression.keySet(), parameters, delegate);
    }

    /** Refuses a use that has no argument or one of the wrong type, and names the parameters that have no use. */
    public List<String> check(List<Argument> uses) {
        Set<Parameter> unused = new LinkedHashSet<>(bindable);
        for (Argument use : uses) {
            Integer place = places.get(use.parameter());
            if (place == null) {
                throw use.at().mistake("The method has no parameter for " + use + "." + adviceFor(use));
            } else if (place < bindable.size()) {
                checkType(use, bindable.get(place));
                unused.remove(bindable.get(place));
            }
        }
        return unused.stream()
                .filter(parameter -> expressions == null || !expressions.mayUse(parameter))
                .map(parameter -> parameter.getName().orElse("number " + (parameter.getIndex() + 1)))
                .toList();
    }

    /** Returns the arguments of a call, by the names and the numbers of the statement's parameters. */
    public Function<String, @Nullable Object> of(ParametersParameterAccessor given, @Nullable Object[] call) {
        @Nullable Object[] values = new Object[bindable.size() + (expressions == null ? 0 : expressions.size())];
        for (int i = 0; i < values.length; i++) {
            values[i] = expressions == null || i < bindable.size()
                    ? given.getBindableValue(i)
                    : expressions.evaluate(i - bindable.size(), call);
        }
        return name -> values[Objects.requireNonNull(places.get(name), name)];
    }

    private String adviceFor(Argument use) {
        List<String> names =
                bindable.stream().flatMap(each -> each.getName().stream()).toList();
        if (Character.isDigit(use.parameter().charAt(0))) {
            return " It has " + bindable.size() + ", which count from 1.";
        }
        return names.size() < bindable.size()
                ? " Name its parameters with @Param, or compile with -parameters."
                : Suggestion.among(use.parameter(), names);
    }

    private void checkType(Argument use, Parameter parameter) {
        ResolvableType declared = ResolvableType.forMethodParameter(method, parameter.getIndex(), repository);
        ResolvableType type = declared.toClass() == Optional.class ? declared.getGeneric(0) : declared;
        boolean several = type.isArray() || Iterable.class.isAssignableFrom(type.toClass());
        if (use.use() == Argument.Use.PRESENCE
                || JavaTypes.suits(type, use.term())
                || (use.use() == Argument.Use.LIST
                        && several
                        && JavaTypes.suits(ProjectionType.elementOf(type), use.term()))) {
            return;
        }
        String advice = several && use.use() == Argument.Use.VALUE
                ? " To test against many values, write \"in " + use + "\"."
                : "";
        throw use.at()
                .mistake(use + " must be of the type " + use.term().name() + " here, but the method declares "
                        + type.toString().replaceAll("[\\w.]+[.$]", "") + "." + advice);
    }
}
