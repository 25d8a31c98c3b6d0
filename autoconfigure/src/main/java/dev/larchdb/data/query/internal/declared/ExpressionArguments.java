package dev.larchdb.data.query.internal.declared;

import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.expression.ValueEvaluationContext;
import org.springframework.data.expression.ValueEvaluationContextProvider;
import org.springframework.data.expression.ValueExpression;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.Parameters;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.util.StringUtils;

/** The value expressions of one method, which are evaluated once for each call. */
final class ExpressionArguments {
    private static final Pattern VARIABLE = Pattern.compile("(?U)'[^']*'|\"[^\"]*\"|#(\\w++)(?!\\s*\\()");

    /** The two functions that Spring Data JPA has for {@code like}. */
    private static final MethodResolver ESCAPING = (context, target, name, types) -> {
        if (target instanceof Object[] && name.equals("escapeCharacter") && types.isEmpty()) {
            return (evaluation, root, arguments) -> new TypedValue("\\");
        } else if (target instanceof Object[] && name.equals("escape") && types.size() == 1) {
            return (evaluation, root, arguments) -> new TypedValue(
                    arguments[0] == null ? null : String.valueOf(arguments[0]).replaceAll("[\\\\%_]", "\\\\$0"));
        }
        return null;
    };

    private final List<ValueExpression> expressions = new ArrayList<>();
    private final Set<String> variables = new HashSet<>();
    private final ValueEvaluationContextProvider contexts;
    private final boolean byPosition;

    ExpressionArguments(Collection<String> texts, Parameters<?, ?> parameters, ValueExpressionDelegate delegate) {
        Set<String> known = new LinkedHashSet<>();
        for (Parameter parameter : parameters) {
            known.add(
                    parameter.isSpecialParameter()
                            ? StringUtils.uncapitalize(parameter.getType().getSimpleName())
                            : parameter.getName().orElse("root"));
        }
        for (String text : texts) {
            try {
                expressions.add(delegate.parse(text));
            } catch (ExpressionException e) {
                throw new IllegalArgumentException("The expression " + text + " is wrong: " + e.getSimpleMessage(), e);
            }
            VARIABLE.matcher(text)
                    .results()
                    .map(found -> found.group(1))
                    .filter(Objects::nonNull)
                    .forEach(name -> {
                        if (!known.contains(name) && !name.equals("this") && !name.equals("root")) {
                            throw new IllegalArgumentException("The expression " + text
                                    + " names no parameter of the method." + Suggestion.among(name, known));
                        }
                        variables.add(name);
                    });
        }
        this.contexts = delegate.createValueContextProvider(parameters);
        this.byPosition = variables.contains("root") || texts.stream().anyMatch(text -> text.contains("["));
    }

    int size() {
        return expressions.size();
    }

    boolean mayUse(Parameter parameter) {
        return byPosition || parameter.getName().filter(variables::contains).isPresent();
    }

    @Nullable
    Object evaluate(int number, @Nullable Object[] arguments) {
        ValueExpression expression = expressions.get(number);
        ValueEvaluationContext context =
                contexts.getEvaluationContext(arguments, expression.getExpressionDependencies());
        if (context.getEvaluationContext() instanceof StandardEvaluationContext standard) {
            standard.addMethodResolver(ESCAPING);
        }
        try {
            Object value = expression.evaluate(context);
            return value instanceof Optional<?> optional ? optional.orElse(null) : value;
        } catch (ExpressionException e) {
            throw new InvalidDataAccessApiUsageException(
                    "The expression " + expression.getExpressionString() + " failed: " + e.getSimpleMessage(), e);
        }
    }
}
