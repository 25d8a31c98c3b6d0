package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import jakarta.persistence.criteria.ParameterExpression;
import org.jspecify.annotations.Nullable;

/** A parameter, with a name or without. */
final class CriteriaParameter<T> extends CriteriaExpression<T> implements ParameterExpression<T> {
    private final Class<T> type;
    private final @Nullable String name;

    CriteriaParameter(Class<T> type, @Nullable String name) {
        super(type);
        this.type = type;
        this.name = name;
    }

    @Override
    Node translate(Translation translation) {
        return translation.parameter(this);
    }

    @Override
    public @Nullable String getName() {
        return name;
    }

    @Override
    public @Nullable Integer getPosition() {
        return null;
    }

    @Override
    public Class<T> getParameterType() {
        return type;
    }

    @Override
    public String toString() {
        return name == null ? "a parameter of the type " + type.getSimpleName() : ":" + name;
    }
}
