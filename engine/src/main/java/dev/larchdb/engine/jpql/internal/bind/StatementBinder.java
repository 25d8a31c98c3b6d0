package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.block.BoundStatement;
import dev.larchdb.engine.jpql.internal.block.Rank;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Chance;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Subquery;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds a statement: its selects, how they are combined, ordered and limited, and what an update or a delete changes. */
public final class StatementBinder {
    private record Bound(RowSet table, List<ResultItem> results) {}

    private final Ledger ledger;

    private StatementBinder(Ledger ledger) {
        this.ledger = ledger;
    }

    public static BoundStatement bind(Statement statement, Vocabulary vocabulary, Catalog catalog) {
        StatementBinder binder = new StatementBinder(new Ledger(vocabulary, catalog));
        if (statement instanceof Statement.Modification modification) {
            Namespace names = new Namespace(null);
            return new ChangeBinder(binder.ledger, names, binder.expressions(names)).bind(modification);
        }
        Bound bound = binder.rows((Statement.Retrieval) statement, null);
        return binder.ledger.finish(bound.table(), bound.results(), null);
    }

    private ExpressionBinder expressions(Namespace names) {
        return new ExpressionBinder(ledger, names, (query, oneValue) -> subquery(query, oneValue, names));
    }

    private Subquery subquery(Statement.Retrieval query, boolean oneValue, Namespace outer) {
        RowSet table = rows(query, outer).table();
        if (oneValue && table.values().size() > 1) {
            throw query.at()
                    .mistake("This subquery must select one value, and selects "
                            + table.values().size() + ".");
        }
        Set<Expression> read = new LinkedHashSet<>();
        table.blocks().forEach(block -> block.expressions().forEach(each -> collectOuter(each, block.sources(), read)));
        boolean repeatable = table.blocks().stream()
                .flatMap(block -> block.expressions().stream())
                .allMatch(StatementBinder::isRepeatable);
        return new Subquery(
                ledger.subquery(table), table.values().get(0).term(), List.copyOf(read), repeatable, query.at());
    }

    private static boolean isRepeatable(Expression value) {
        return value instanceof Subquery inner
                ? inner.repeatable()
                : !(value instanceof Chance) && value.operands().stream().allMatch(StatementBinder::isRepeatable);
    }

    private static void collectOuter(Expression value, long own, Set<Expression> read) {
        if ((value.sources() & ~own) != 0 && value.operands().isEmpty()) {
            read.add(value);
        }
        value.operands().forEach(operand -> collectOuter(operand, own, read));
    }

    private Bound rows(Statement.Rows rows, @Nullable Namespace outer) {
        if (rows instanceof Statement.Combination combination) {
            return combined(combination, outer);
        } else if (rows instanceof Statement.Select select) {
            return select(select, List.of(), outer);
        }
        Statement.Retrieval query = (Statement.Retrieval) rows;
        Bound bound = query.rows() instanceof Statement.Select select
                ? select(select, query.order(), outer)
                : ordered(rows(query.rows(), outer), query.order());
        if (query.limit() == null && query.offset() == null) {
            return bound;
        }
        return new Bound(
                new RowSet.Limited(bound.table(), count(query.offset()), count(query.limit()), query.at()),
                bound.results());
    }

    private Bound select(Statement.Select select, List<Statement.SortKey> order, @Nullable Namespace outer) {
        Namespace names = new Namespace(outer);
        SelectBinder binder = new SelectBinder(ledger, names, expressions(names), outer == null);
        return new Bound(binder.bind(select, order), binder.results());
    }

    private Bound combined(Statement.Combination combination, @Nullable Namespace outer) {
        Bound left = rows(combination.left(), outer);
        RowSet right = rows(combination.right(), outer).table();
        List<Expression> first = left.table().values();
        if (first.size() != right.values().size()) {
            throw combination
                    .at()
                    .mistake("This query selects " + right.values().size() + " values, and the one before it "
                            + first.size() + ".");
        }
        List<Term> terms = IntStream.range(0, first.size())
                .mapToObj(i ->
                        Typing.common(first.get(i).term(), right.values().get(i).term(), combination.at()))
                .toList();
        RowSet table = new RowSet.Combined(
                combination.operator(),
                combination.all(),
                retyped(left.table(), terms, combination.at()),
                retyped(right, terms, combination.at()));
        return new Bound(
                table, left.results().stream().map(item -> retyped(item, terms)).toList());
    }

    private static RowSet retyped(RowSet table, List<Term> terms, Excerpt at) {
        if (table instanceof RowSet.Combined both) {
            return new RowSet.Combined(
                    both.operator(), both.all(), retyped(both.left(), terms, at), retyped(both.right(), terms, at));
        } else if (table instanceof RowSet.Ordered ordered) {
            return new RowSet.Ordered(retyped(ordered.rows(), terms, at), ordered.columns(), ordered.order());
        } else if (table instanceof RowSet.Limited limited) {
            return new RowSet.Limited(
                    retyped(limited.rows(), terms, at), limited.offset(), limited.limit(), limited.at());
        }
        RowSet.Block block = (RowSet.Block) table;
        List<Expression> values = IntStream.range(0, terms.size())
                .mapToObj(i -> Typing.as(block.values().get(i), terms.get(i), at))
                .toList();
        RowSet.Repeats repeats =
                block.repeats() == RowSet.Repeats.FIRST_WITHIN_LIMIT ? RowSet.Repeats.KEPT : block.repeats();
        return new RowSet.Block(
                block.from(),
                block.where(),
                block.grouped(),
                block.groups(),
                block.aggregates(),
                block.having(),
                values,
                repeats,
                block.order());
    }

    private static ResultItem retyped(ResultItem item, List<Term> terms) {
        if (item instanceof ResultItem.Constructed object) {
            return new ResultItem.Constructed(
                    object.className(),
                    object.items().stream().map(each -> retyped(each, terms)).toList(),
                    object.alias(),
                    object.at());
        }
        ResultItem.Single single = (ResultItem.Single) item;
        return new ResultItem.Single(single.column(), terms.get(single.column()), single.alias(), single.text());
    }

    private static Bound ordered(Bound rows, List<Statement.SortKey> keys) {
        List<Integer> columns = new ArrayList<>();
        List<Rank> order = new ArrayList<>();
        List<String> written = ResultItem.columns(rows.results()).stream()
                .map(ResultItem.Single::text)
                .toList();
        for (Statement.SortKey key : keys) {
            int column = ResultNames.column(key.value(), rows.results());
            column = column < 0 && key.value() instanceof Node.Name name ? written.indexOf(name.dotted()) : column;
            if (column < 0) {
                throw key.value()
                        .at()
                        .mistake(
                                "Combined queries are ordered by a result of the first: give its alias, or its position from 1.");
            }
            Expression value = rows.table().values().get(column);
            Typing.requireOrder(value.term(), key.value().at());
            if (key.ignoreCase() && value.term().stored() == ValueType.Scalar.STRING) {
                throw key.value()
                        .at()
                        .mistake(
                                "Combined queries cannot be sorted ignoring case. Select lower(...) too, and sort by that.");
            }
            columns.add(column);
            order.add(new Rank(value, key.descending(), key.nullsFirst()));
        }
        return keys.isEmpty() ? rows : new Bound(new RowSet.Ordered(rows.table(), columns, order), rows.results());
    }

    private @Nullable Expression count(@Nullable Node node) {
        return node == null ? null : expressions(new Namespace(null)).value(node, PlainTerm.LONG);
    }
}
