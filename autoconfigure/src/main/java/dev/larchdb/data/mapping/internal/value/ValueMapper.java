package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Maps the values at one place of a model, so that each reads back equal to what was written.
 *
 * <p>Reading also accepts what a narrower type stored: the past keeps the types that it had.
 */
public interface ValueMapper {
    ValueType storedType();

    /** Returns the Java type, boxed. */
    Class<?> javaType();

    /** Returns the stored form of a value that lies inside {@code depth} others. */
    Object write(Object value, int depth);

    Object read(Object stored);

    /** Returns the mapper of the elements, if this is a collection or an array. */
    default @Nullable ValueMapper element() {
        return null;
    }

    /** Returns the mapper of the values inside all collections and arrays. */
    default ValueMapper leaf() {
        ValueMapper element = element();
        return element == null ? this : element.leaf();
    }

    /** Returns the properties, if this is an embedded value. */
    default List<ValueProperty> properties() {
        return List.of();
    }

    default @Nullable ValueProperty property(String name) {
        return properties().stream()
                .filter(each -> each.accessor().property().getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** Tells whether reading leaves every value of a stored type as it is. */
    default boolean readsUnchanged(ValueType stored) {
        return false;
    }

    /** Tells whether any number can be compared with the stored values as it is. */
    default boolean storesNumbersAsTheyAre() {
        return false;
    }

    default @Nullable Object writeNullable(@Nullable Object value, int depth) {
        return value == null ? null : write(value, depth);
    }

    default @Nullable Object readNullable(@Nullable Object stored) {
        return stored == null ? null : read(stored);
    }
}
