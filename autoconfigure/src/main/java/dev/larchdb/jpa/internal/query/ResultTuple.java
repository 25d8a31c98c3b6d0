package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.template.jpql.internal.terms.JavaTypes;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import jakarta.persistence.Tuple;
import jakarta.persistence.TupleElement;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** One row, whose values are asked for by position, by alias or by what selected them. */
final class ResultTuple implements Tuple {
    /** An item of a select clause in text. */
    private static final class Element implements TupleElement<Object> {
        private final ResultItem item;

        Element(ResultItem item) {
            this.item = item;
        }

        @Override
        public Class<?> getJavaType() {
            return item instanceof ResultItem.Single single ? JavaTypes.of(single.term()) : Object.class;
        }

        @Override
        public @Nullable String getAlias() {
            return item.alias();
        }
    }

    private final List<TupleElement<?>> elements;
    private final @Nullable Object[] values;

    ResultTuple(List<TupleElement<?>> elements, @Nullable Object[] values) {
        this.elements = elements;
        this.values = values;
    }

    static List<TupleElement<?>> elementsOf(List<ResultItem> items) {
        return items.stream().<TupleElement<?>>map(Element::new).toList();
    }

    @Override
    @SuppressWarnings("unchecked") // The element says what it is of.
    public <X> @Nullable X get(TupleElement<X> element) {
        int position = elements.indexOf(element);
        if (position < 0) {
            throw new IllegalArgumentException(
                    "The query does not select this. Ask with the very object that was selected, or by alias or position.");
        }
        return (X) values[position];
    }

    @Override
    public @Nullable Object get(String alias) {
        for (int i = 0; i < values.length; i++) {
            String own = elements.get(i).getAlias();
            if (own != null && own.equals(alias)) {
                return values[i];
            }
        }
        throw new IllegalArgumentException("No result is called \"" + alias + "\".");
    }

    @Override
    public @Nullable Object get(int position) {
        if (position < 0 || position >= values.length) {
            throw new IllegalArgumentException(
                    "There is no result " + position + ". The query selects " + values.length + ", counted from 0.");
        }
        return values[position];
    }

    @Override
    public <X> @Nullable X get(String alias, Class<X> type) {
        return cast(get(alias), type);
    }

    @Override
    public <X> @Nullable X get(int position, Class<X> type) {
        return cast(get(position), type);
    }

    @Override
    public @Nullable Object[] toArray() {
        return values.clone();
    }

    @Override
    public List<TupleElement<?>> getElements() {
        return elements;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ResultTuple that && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Arrays.toString(values);
    }

    @SuppressWarnings("unchecked") // Class.cast does not take a primitive type for its wrapper.
    private static <X> @Nullable X cast(@Nullable Object value, Class<X> type) {
        if (value != null && !ClassUtils.isAssignableValue(type, value)) {
            throw new IllegalArgumentException(
                    "The result is a " + value.getClass().getName() + ", and no " + type.getName() + ".");
        }
        return (X) value;
    }
}
