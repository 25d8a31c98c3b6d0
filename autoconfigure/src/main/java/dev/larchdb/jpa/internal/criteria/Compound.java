package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.Tuple;
import jakarta.persistence.criteria.CompoundSelection;
import jakarta.persistence.criteria.Selection;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Several selections that make one result: a tuple, an array, or an object that is constructed of them. */
final class Compound<X> extends Selected<X> implements CompoundSelection<X> {
    private final List<Selection<?>> items;

    Compound(Class<X> type, List<? extends Selection<?>> items) {
        super(type);
        Set<String> aliases = new HashSet<>();
        for (Selection<?> item : items) {
            if (own(Selected.class, item) instanceof Compound<?> inner && inner.isRow()) {
                throw new IllegalArgumentException(
                        "A tuple or an array cannot be a part of another selection. Select its items instead.");
            } else if (item.getAlias() != null && !aliases.add(item.getAlias())) {
                throw new IllegalArgumentException("Two selections are called \"" + item.getAlias() + "\".");
            }
        }
        this.items = List.copyOf(items);
    }

    static List<Statement.Item> items(List<Selection<?>> selections, Translation translation) {
        List<Statement.Item> items = new ArrayList<>(selections.size());
        for (Selection<?> each : selections) {
            items.add(new Statement.Item(((Selected<?>) each).node(translation), null));
        }
        return items;
    }

    /** Tells whether this holds its items as they are, and calls no constructor. */
    boolean isRow() {
        return getJavaType().isArray() || Tuple.class.equals(getJavaType()) || List.class.equals(getJavaType());
    }

    @Override
    Node translate(Translation translation) {
        return new Node.New(Translation.AT, getJavaType().getName(), items(items, translation));
    }

    @Override
    public boolean isCompoundSelection() {
        return true;
    }

    @Override
    public List<Selection<?>> getCompoundSelectionItems() {
        return items;
    }
}
