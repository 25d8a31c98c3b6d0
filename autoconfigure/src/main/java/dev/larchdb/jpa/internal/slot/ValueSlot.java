package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.column.BasicMapper;
import dev.larchdb.jpa.internal.column.ColumnMapper;
import dev.larchdb.jpa.internal.column.CompositeMapper;
import dev.larchdb.jpa.internal.column.ElementsMapper;
import dev.larchdb.jpa.internal.column.ReferenceMapper;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A basic attribute, an embedded value or an element collection.
 *
 * @param notInserted the columns that an insert leaves out, as ways into the stored value. The empty way is the whole.
 * @param notUpdated likewise for an update
 * @param references for each place inside the value that holds entities, the link that keeps them from being deleted
 * @param otherwise gives the column's default, if an insert leaves the column out always or when it is null
 */
public record ValueSlot(
        Accessor accessor,
        ColumnMapper mapper,
        List<List<String>> notInserted,
        List<List<String>> notUpdated,
        Map<ReferenceMapper, Accessor> references,
        @Nullable Supplier<Object> otherwise) {
    public ValueSlot(Accessor accessor, ColumnMapper mapper, Map<ReferenceMapper, Accessor> references) {
        this(accessor, mapper, List.of(), List.of(), references, null);
    }

    /** What a write gives for a value that it leaves alone. */
    public static final Object SKIPPED = new Object();

    /** Tells an element collection, which SQL would keep in a table of its own. */
    public boolean isCollection() {
        return mapper instanceof ElementsMapper;
    }

    /** Returns what a later value can be compared with. */
    public @Nullable Object snapshot(@Nullable Object value) {
        return mapper.isMutable() ? without(mapper.encode(value, false), notUpdated) : value;
    }

    public boolean differs(Object entity, @Nullable Object snapshot) {
        Object value = accessor.get(entity);
        if (!mapper.isMutable()) {
            return value != snapshot && notUpdated.isEmpty() && !ColumnMapper.same(value, snapshot);
        }
        return !ColumnMapper.same(snapshot(value), snapshot);
    }

    /** Returns what to store, held to the columns' limits, or {@link #SKIPPED}. */
    public @Nullable Object stored(Object entity, boolean insert) {
        List<List<String>> omitted = insert ? notInserted : notUpdated;
        if (insert && otherwise != null && (!omitted.isEmpty() || accessor.get(entity) == null)) {
            return ((BasicMapper) mapper).fit(otherwise.get());
        } else if (omitted.contains(List.of())) {
            return SKIPPED;
        }
        Object stored = without(mapper.encode(accessor.get(entity), true), omitted);
        return mapper instanceof CompositeMapper && omitted.isEmpty() && CompositeMapper.isBlank(stored)
                ? null
                : stored;
    }

    private static @Nullable Object without(@Nullable Object stored, List<List<String>> ways) {
        for (List<String> way : ways) {
            if (way.isEmpty()) {
                return SKIPPED;
            }
            Object holder = stored;
            for (String step : way.subList(0, way.size() - 1)) {
                holder = ((Map<?, ?>) Objects.requireNonNull(holder)).get(step);
            }
            ((Map<?, ?>) Objects.requireNonNull(holder)).remove(way.get(way.size() - 1));
        }
        return stored;
    }
}
