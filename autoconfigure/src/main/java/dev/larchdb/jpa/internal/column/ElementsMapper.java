package dev.larchdb.jpa.internal.column;

import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.jpa.internal.error.ConstraintException;
import java.lang.reflect.Array;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Maps an element collection to one value. As in SQL, it has no null elements, and null reads back as empty. */
public final class ElementsMapper extends ColumnMapper {
    /** What a load gives for a collection that holds entities, until those can be found. */
    public record Undecoded(@Nullable Object stored) {}

    private final CollectionForm form;
    private final @Nullable ColumnMapper keys;
    private final ColumnMapper elements;
    private final @Nullable Comparator<Object> order;
    private final List<UnaryOperator<Object>> distinctBy;
    private final boolean holdsEntities;

    /**
     * Maps a collection, or a map if it has keys.
     *
     * @param order how elements are sorted as they are read, if they are
     * @param distinctBy each gives the part of a stored element in which no two may agree
     */
    public ElementsMapper(
            String where,
            CollectionForm form,
            @Nullable ColumnMapper keys,
            ColumnMapper elements,
            @Nullable Comparator<Object> order,
            List<UnaryOperator<Object>> distinctBy,
            boolean holdsEntities) {
        super(where);
        this.form = form;
        this.keys = keys;
        this.elements = elements;
        this.order = order;
        this.distinctBy = distinctBy;
        this.holdsEntities = holdsEntities;
    }

    @Override
    public Object encode(@Nullable Object value, boolean checked) {
        Object stored;
        if (keys != null) {
            Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
            (value == null ? Map.of() : (Map<?, ?>) value).forEach((key, element) -> {
                if (key == null && checked) {
                    throw new ConstraintException(
                            where + " has a null key, which cannot be stored. Remove that entry.");
                } else if (element != null) {
                    entries.put(keys.encode(key, checked), elements.encode(element, checked));
                }
            });
            stored = entries;
        } else {
            Collection<@Nullable Object> all = form.isSet() ? new LinkedHashSet<>() : new ArrayList<>();
            for (Object element : CollectionForm.elementsOf(value)) {
                if (element != null || form.indexed()) {
                    all.add(element == null ? null : elements.encode(element, checked));
                }
            }
            while (all instanceof List<?> list && !list.isEmpty() && list.get(list.size() - 1) == null) {
                list.remove(list.size() - 1);
            }
            stored = all;
        }
        if (checked) {
            distinctBy.forEach(part -> requireDistinct(CollectionForm.elementsOf(stored), part));
        }
        return stored;
    }

    @Override
    public Object decode(@Nullable Object stored, Resolver entities) {
        return rebuild(stored, (mapper, each) -> mapper.decode(each, entities), order);
    }

    /** Tells a set or a map, whose rows SQL inserts and deletes one by one. It writes any other collection anew. */
    public boolean hasKeyedRows() {
        return keys != null || form.isSet();
    }

    /**
     * Returns what a set or a map becomes if its changes since a snapshot are made to what is stored now.
     *
     * @param snapshot the stored form from which the value has been changed
     */
    public @Nullable Object merge(
            @Nullable Object snapshot, @Nullable Object value, @Nullable Object stored, Resolver entities) {
        Map<@Nullable Object, @Nullable Object> before = rows(snapshot);
        Map<@Nullable Object, @Nullable Object> merged = rows(encode(decode(stored, entities), false));
        if (same(merged, before)) {
            return value;
        }
        Map<@Nullable Object, @Nullable Object> after = rows(encode(value, false));
        boolean missed = false;
        for (Object key : before.keySet()) {
            missed |= !after.containsKey(key) && !merged.keySet().remove(key);
        }
        // A row that was rounded, or that a converter never encodes the same way twice, cannot be found again.
        if (missed && !same(rows(encode(decode(snapshot, entities), true)), before)) {
            return value;
        }
        after.forEach((key, element) -> {
            if (!before.containsKey(key) || !same(before.get(key), element)) {
                merged.put(key, element);
            }
        });
        return decode(keys == null ? merged.keySet() : merged, entities);
    }

    @Override
    public Object readNullable(@Nullable Object stored) {
        return holdsEntities ? new Undecoded(stored) : decode(stored, Resolver.NONE);
    }

    @Override
    public @Nullable Object copy(@Nullable Object value, UnaryOperator<Object> entities) {
        return rebuild(value, (mapper, each) -> mapper.copy(each, entities), null);
    }

    @Override
    public void forEachReference(@Nullable Object value, BiConsumer<ReferenceMapper, Object> action) {
        if (holdsEntities) {
            if (keys != null && value instanceof Map<?, ?> map) {
                map.keySet().forEach(key -> keys.forEachReference(key, action));
            }
            CollectionForm.elementsOf(value).forEach(element -> elements.forEachReference(element, action));
        }
    }

    @Override
    public boolean isMutable() {
        return true;
    }

    @Override
    public ValueType storedType() {
        if (keys != null) {
            return new ValueType.MapOf(keys.storedType(), elements.storedType());
        }
        return form.isSet() ? new ValueType.SetOf(elements.storedType()) : new ValueType.ListOf(elements.storedType());
    }

    @Override
    public Class<?> javaType() {
        return form.type();
    }

    @Override
    public @Nullable ValueMapper element() {
        return keys == null ? elements : null;
    }

    @Override
    public @Nullable ColumnMapper mapKeys() {
        return keys;
    }

    @Override
    public @Nullable ColumnMapper mapValues() {
        return keys == null ? null : elements;
    }

    @SuppressWarnings("NullAway") // A list with an order column keeps its gaps.
    private Object rebuild(
            @Nullable Object source,
            BiFunction<ColumnMapper, Object, @Nullable Object> convert,
            @Nullable Comparator<Object> sort) {
        if (keys != null) {
            List<Map.Entry<Object, Object>> entries = new ArrayList<>();
            (source == null ? Map.of() : (Map<?, ?>) source)
                    .forEach((key, each) -> entries.add(
                            new AbstractMap.SimpleEntry<>(convert.apply(keys, key), convert.apply(elements, each))));
            entries.removeIf(entry -> entry.getKey() == null || entry.getValue() == null);
            if (sort != null) {
                entries.sort(Map.Entry.comparingByValue(sort));
            }
            Map<Object, Object> map = form.newMap();
            entries.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
            return map;
        }
        List<Object> all = new ArrayList<>();
        for (Object each : CollectionForm.elementsOf(source)) {
            Object element = each == null ? null : convert.apply(elements, each);
            if (element != null || form.indexed()) {
                all.add(element);
            }
        }
        if (sort != null) {
            all.sort(sort);
        }
        if (form.type().isArray()) {
            Object array = Array.newInstance(form.type().getComponentType(), all.size());
            IntStream.range(0, all.size()).forEach(i -> Array.set(array, i, all.get(i)));
            return array;
        } else if (!form.isSet()) {
            return all;
        }
        Collection<Object> set = form.newCollection();
        set.addAll(all);
        return set;
    }

    private static Map<@Nullable Object, @Nullable Object> rows(@Nullable Object stored) {
        if (stored instanceof Map<?, ?> entries) {
            return new LinkedHashMap<>(entries);
        }
        Map<@Nullable Object, @Nullable Object> rows = new LinkedHashMap<>();
        CollectionForm.elementsOf(stored).forEach(element -> rows.put(element, null));
        return rows;
    }

    private void requireDistinct(Collection<?> stored, UnaryOperator<Object> part) {
        Set<Object> seen = new HashSet<>();
        for (Object element : stored) {
            if (element != null && !seen.add(part.apply(element))) {
                throw new ConstraintException(where + " holds " + part.apply(element)
                        + " twice, which its table's unique constraint forbids. Remove one of the elements.");
            }
        }
    }
}
