package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.container.ContainerContents;
import dev.larchdb.data.mapping.internal.container.Containers;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;

/** Stores every collection as a list, which keeps order and lets a property change from one kind to another. */
final class CollectionMapper extends ContainerMapper {
    private final ValueMapper element;
    private final boolean list;

    CollectionMapper(String where, Class<?> javaType, ValueMapper element) {
        super(where, javaType);
        this.element = element;
        this.list = javaType.isAssignableFrom(ArrayList.class);
    }

    /** Returns the stored form of an array or of anything iterable. */
    static List<@Nullable Object> formOf(Object value, ValueMapper element, int depth) {
        List<@Nullable Object> stored = new ArrayList<>();
        for (Object each : Containers.inOrder(value)) {
            stored.add(element.writeNullable(each, depth + 1));
        }
        return stored;
    }

    /** Returns the stored elements. A property may have been a single value once. */
    static Collection<?> elementsOf(Object stored) {
        return stored instanceof Collection<?> collection ? collection : List.of(stored);
    }

    @Override
    public ValueType storedType() {
        return new ValueType.ListOf(element.storedType());
    }

    @Override
    public ValueMapper element() {
        return element;
    }

    @Override
    ValueMapper keys() {
        return element;
    }

    @Override
    boolean isList() {
        return list;
    }

    @Override
    public Object form(Object value, int depth) {
        return formOf(value, element, depth);
    }

    @Override
    public Object read(Object stored) {
        Collection<?> elements = elementsOf(stored);
        return list || javaType() == Set.class
                ? readInto(create(elements.size()), elements)
                : contents(stored).container(null);
    }

    @Override
    ContainerContents contents(Object stored) {
        Collection<?> elements = elementsOf(stored);
        return new ContainerContents(this, readInto(new ArrayList<>(elements.size()), elements), List.of());
    }

    @Override
    @SuppressWarnings("JdkObsolete") // The one queue that takes nulls and compares by its elements.
    public Collection<@Nullable Object> create(int size) {
        if (list) {
            return new ArrayList<>(size);
        }
        if (javaType() == Set.class) {
            return new LinkedHashSet<>(size);
        }
        if (Queue.class.isAssignableFrom(javaType()) && javaType().isAssignableFrom(LinkedList.class)) {
            return new LinkedList<>();
        }
        return CollectionFactory.createCollection(javaType(), element.javaType(), size);
    }

    private <C extends Collection<@Nullable Object>> C readInto(C result, Collection<?> elements) {
        for (Object each : elements) {
            result.add(element.readNullable(each));
        }
        return result;
    }
}
