package dev.larchdb.data.template.jpql.internal;

import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.data.domain.Sort;

/** Adds a {@link Sort} to a statement's tree. A property is only ever a path, whatever characters it has. */
final class SortKeys {
    private static final int MOST_STEPS = 50;

    private SortKeys() {}

    static Statement added(Statement statement, List<Sort.Order> orders) {
        if (!(statement instanceof Statement.Retrieval query)) {
            throw statement.at().mistake("An update or a delete cannot be sorted.");
        }
        Statement.Select select = firstSelect(query);
        List<Statement.SortKey> keys = new ArrayList<>(query.order());
        for (Sort.Order order : orders) {
            boolean nullsFirst = order.getNullHandling() == Sort.NullHandling.NATIVE
                    ? order.isAscending()
                    : order.getNullHandling() == Sort.NullHandling.NULLS_FIRST;
            keys.add(new Statement.SortKey(
                    path(order.getProperty(), select), order.isDescending(), nullsFirst, order.isIgnoreCase(), true));
        }
        return new Statement.Retrieval(query.at(), query.rows(), keys, query.limit(), query.offset());
    }

    static Statement.Select firstSelect(Statement.Rows rows) {
        if (rows instanceof Statement.Select select) {
            return select;
        }
        return firstSelect(
                rows instanceof Statement.Combination both ? both.left() : ((Statement.Retrieval) rows).rows());
    }

    private static Node path(String property, Statement.Select select) {
        Excerpt at = new Excerpt(property, 0, property.length());
        String[] steps = property.split("\\.", -1);
        if (steps.length > MOST_STEPS) {
            throw at.mistake("A path to sort by may have at most " + MOST_STEPS + " steps.");
        }
        Node.Name path = null;
        if (steps.length > 1 || !isResult(property, select.items())) {
            if (select.from().isEmpty()) {
                throw at.mistake("No result is called \"" + property + "\".");
            }
            String root = Objects.requireNonNullElse(select.from().get(0).alias(), "this");
            boolean hasAlias = steps[0].equals(root)
                    ? steps.length > 1
                    : select.from().stream().anyMatch(entry -> steps[0].equals(entry.alias()));
            path = hasAlias ? null : new Node.Name(at, null, root);
        }
        for (String step : steps) {
            path = new Node.Name(at, path, step);
        }
        return Objects.requireNonNull(path);
    }

    private static boolean isResult(String name, List<Statement.Item> items) {
        return items.stream()
                .anyMatch(item -> item.value() instanceof Node.New object
                        ? isResult(name, object.items())
                        : name.equals(item.alias()));
    }
}
