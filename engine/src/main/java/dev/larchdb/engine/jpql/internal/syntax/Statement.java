package dev.larchdb.engine.jpql.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole statement, or a subquery. */
public sealed interface Statement {
    Excerpt at();

    /** What gives rows, before any order or limit. */
    sealed interface Rows {}

    /** A query with its order and limits. */
    record Retrieval(
            Excerpt at,
            Rows rows,
            List<SortKey> order,
            @Nullable Node limit,
            @Nullable Node offset) implements Statement, Rows {}

    /** A select clause with what it draws on. Without items it selects its first entity. */
    record Select(
            Excerpt at,
            boolean distinct,
            List<Item> items,
            List<Declaration> from,
            @Nullable Node where,
            List<Node> groups,
            @Nullable Node having)
            implements Rows {}

    record Combination(Excerpt at, SetOperator operator, boolean all, Rows left, Rows right) implements Rows {}

    enum SetOperator {
        UNION,
        INTERSECT,
        EXCEPT
    }

    record Item(Node value, @Nullable String alias) {}

    /**
     * One entry of a from clause.
     *
     * @param target an entity's name, or a path from an earlier alias
     */
    record Declaration(
            Excerpt at,
            JoinKind kind,
            boolean fetch,
            Node target,
            @Nullable String alias,
            @Nullable Node on) {}

    enum JoinKind {
        /** The first entry, or one after a comma. */
        ROOT,
        INNER,
        LEFT
    }

    /**
     * One key of an order.
     *
     * @param ignoreCase whether to order by the lower case, if the value is a text
     * @param keepsRows whether a link that is missing on the way gives null, where a written path would drop the row
     */
    record SortKey(Node value, boolean descending, boolean nullsFirst, boolean ignoreCase, boolean keepsRows) {
        public SortKey(Node value, boolean descending, boolean nullsFirst) {
            this(value, descending, nullsFirst, false, false);
        }
    }

    /**
     * An update, or a delete if it has no assignments.
     *
     * @param versioned whether it asks for versions to be raised, where they otherwise are not
     */
    record Modification(
            Excerpt at,
            Declaration target,
            List<Assignment> assignments,
            @Nullable Node where,
            boolean versioned) implements Statement {}

    record Assignment(Node.Name path, Node value) {}
}
