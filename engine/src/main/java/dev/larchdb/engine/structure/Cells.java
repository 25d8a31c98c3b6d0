package dev.larchdb.engine.structure;

import dev.larchdb.engine.item.Item;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The values in a cell of a relation, as entities hold them: a composite one is a list of its components. */
final class Cells {
    private static final Comparator<Object> ORDER = Comparator.<Object, Boolean>comparing(List.class::isInstance)
            .thenComparing(value -> value instanceof List ? Tuples.item(value) : Item.of(value));

    private Cells() {}

    static Object stored(@Nullable Object value) {
        Object stored =
                value instanceof Item item ? item.components() : Item.of(value).get(0);
        if (stored == null) {
            throw new IllegalArgumentException("A value in a relation cannot be null. Leave the cell empty instead.");
        }
        return stored;
    }

    static NavigableSet<Object> of(@Nullable Object stored) {
        NavigableSet<Object> cell = new TreeSet<>(ORDER);
        if (stored != null) {
            cell.addAll((List<?>) stored);
        }
        return cell;
    }

    static List<Object> given(Object stored) {
        return of(stored).stream()
                .map(value -> value instanceof List ? Tuples.item(value) : value)
                .toList();
    }
}
