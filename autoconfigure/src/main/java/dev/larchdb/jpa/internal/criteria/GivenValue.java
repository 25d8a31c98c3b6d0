package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import org.jspecify.annotations.Nullable;

/** A value that the program has given, or null. */
final class GivenValue<T> extends CriteriaExpression<T> {
    private final @Nullable Object value;

    GivenValue(@Nullable Object value) {
        super(
                value == null
                        ? Object.class
                        : value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass());
        this.value = value;
    }

    @Nullable
    Object value() {
        return value;
    }

    @Override
    Node translate(Translation translation) {
        return value instanceof Class<?> entity ? Translation.name(entity.getName()) : translation.value(value);
    }
}
