package dev.larchdb.jpa.internal.column;

import dev.larchdb.data.mapping.internal.value.ValueMapper;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A mapper that can also hold values to their columns' limits. Null may have a stored form, and a value may have none, since
 * a converter decides that.
 */
public abstract class ColumnMapper implements ValueMapper {
    /** Finds the entity that a stored id inside a value stands for. */
    public interface Resolver {
        Resolver NONE = (type, storedId) -> null;

        @Nullable
        Object find(Class<?> type, Object storedId);
    }

    final String where;

    ColumnMapper(String where) {
        this.where = where;
    }

    /** Returns the stored form, which shares nothing mutable with the value. If checked, it is what the columns would keep. */
    public abstract @Nullable Object encode(@Nullable Object value, boolean checked);

    public abstract @Nullable Object decode(@Nullable Object stored, Resolver entities);

    /** Returns an equal value that shares nothing mutable, with the entities inside it replaced. */
    public abstract @Nullable Object copy(@Nullable Object value, UnaryOperator<Object> entities);

    /** Tells whether a value can change without being replaced. */
    public abstract boolean isMutable();

    /** Gives an action each entity inside a value. */
    public void forEachReference(@Nullable Object value, BiConsumer<ReferenceMapper, Object> action) {}

    @Override
    public final Object write(Object value, int depth) {
        Object stored = encode(value, false);
        if (stored == null) {
            throw new IllegalArgumentException(where + " stores " + value + " as null, which equals nothing.");
        }
        return stored;
    }

    @Override
    @SuppressWarnings("NullAway") // Only a converter gives null, which a query passes on as a missing value.
    public final Object read(Object stored) {
        return decode(stored, Resolver.NONE);
    }

    @Override
    public final @Nullable Object writeNullable(@Nullable Object value, int depth) {
        return encode(value, false);
    }

    @Override
    public @Nullable Object readNullable(@Nullable Object stored) {
        return decode(stored, Resolver.NONE);
    }

    /** Tells whether two stored forms are the same to a column, to which the scale of a decimal is nothing. */
    public static boolean same(@Nullable Object one, @Nullable Object other) {
        if (one == other || one == null || other == null) {
            return one == other;
        } else if (one instanceof BigDecimal a && other instanceof BigDecimal b) {
            return a.compareTo(b) == 0;
        } else if (one instanceof Map<?, ?> a && other instanceof Map<?, ?> b) {
            return a.size() == b.size()
                    && a.entrySet().stream()
                            .allMatch(entry ->
                                    b.containsKey(entry.getKey()) && same(entry.getValue(), b.get(entry.getKey())));
        } else if (one instanceof List<?> a && other instanceof List<?> b) {
            return a.size() == b.size() && IntStream.range(0, a.size()).allMatch(i -> same(a.get(i), b.get(i)));
        }
        return Objects.deepEquals(one, other);
    }
}
