package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import java.util.List;

/** Finds the value of a result that an order or a group names. */
final class ResultNames {
    private ResultNames() {}

    /** Returns the column that a node names by its alias or by its position from 1, or -1 if it names none. */
    static int column(Node node, List<ResultItem> results) {
        List<ResultItem.Single> columns = ResultItem.columns(results);
        if (node instanceof Node.Literal literal && literal.value() instanceof Integer position) {
            if (position < 1 || position > columns.size()) {
                throw node.at()
                        .mistake("There is no result number " + position + ". The query selects " + columns.size()
                                + ".");
            }
            return position - 1;
        }
        for (ResultItem.Single column : columns) {
            if (node instanceof Node.Name name
                    && name.owner() == null
                    && name.name().equals(column.alias())) {
                return column.column();
            }
        }
        return -1;
    }
}
