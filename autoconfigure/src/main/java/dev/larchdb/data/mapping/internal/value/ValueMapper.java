package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;
import java.util.Map;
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

    /** Returns the stored form without asking whether this value, as opposed to those inside it, would read back. */
    default Object form(Object value, int depth) {
        return write(value, depth);
    }

    /** Returns what a query compares with in place of a value, or null if the value is of another type. */
    default @Nullable Object comparand(Object value) {
        ValueProperty key = key();
        if (!javaType().isInstance(value)) {
            return key == null ? null : key.mapper().comparand(value);
        }
        Object stored = form(value, 0);
        return key == null ? stored : ((Map<?, ?>) stored).get(key.storedName());
    }

    /** Returns the one property by which queries and indexes compare an embedded value, if there is such. */
    default @Nullable ValueProperty key() {
        return null;
    }

    /** Returns the mapper of what a Kotlin value class wraps, if this stores no more than that, and else this. */
    default ValueMapper wrapped() {
        return this;
    }

    /** Returns the mapper of the elements, if this is a collection or an array. */
    default @Nullable ValueMapper element() {
        return null;
    }

    /** Returns the mapper of the keys, if this is a map. */
    default @Nullable ValueMapper mapKeys() {
        return null;
    }

    /** Returns the mapper of the values, if this is a map. */
    default @Nullable ValueMapper mapValues() {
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
                .filter(each -> each.accessor().name().equals(name))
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
