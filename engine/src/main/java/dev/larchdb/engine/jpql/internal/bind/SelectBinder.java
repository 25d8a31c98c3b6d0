package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.block.Rank;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Assembly;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.NullTest;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.function.Builtin;
import dev.larchdb.engine.jpql.internal.function.Builtins;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one select, clause by clause. */
final class SelectBinder {
    private final Ledger ledger;
    private final Namespace names;
    private final PathBinder paths;
    private final ExpressionBinder binder;
    private final boolean outermost;
    private final List<Expression> values = new ArrayList<>();
    private final List<Excerpt> written = new ArrayList<>();
    private List<ResultItem> results = List.of();

    SelectBinder(Ledger ledger, Namespace names, ExpressionBinder binder, boolean outermost) {
        this.ledger = ledger;
        this.names = names;
        this.paths = new PathBinder(ledger, names);
        this.binder = binder;
        this.outermost = outermost;
    }

    List<ResultItem> results() {
        return results;
    }

    RowSet.Block bind(Statement.Select select, List<Statement.SortKey> sortKeys) {
        FromBinder from = new FromBinder(ledger, names, binder);
        long fetched = 0;
        for (Statement.Declaration entry : select.from()) {
            Alias source = from.declare(entry);
            fetched |= source != null && entry.fetch() ? source.source() : 0;
        }
        names.withoutAggregates = "where";
        if (select.where() != null) {
            Expression condition = binder.condition(select.where());
            names.guards.add(condition);
        }
        names.withoutAggregates = null;
        results = select.items().isEmpty() ? List.of(wholeEntity(select)) : items(select.items());

        List<Expression> groups = new ArrayList<>();
        for (Node key : select.groups()) {
            names.withoutAggregates = "group by";
            groups.add(key(key, false));
        }
        names.withoutAggregates = null;
        Expression having = select.having() == null ? null : binder.condition(select.having());
        List<Rank> order = new ArrayList<>();
        List<Excerpt> orderWritten = new ArrayList<>();
        for (Statement.SortKey key : sortKeys) {
            for (Expression value : Assembly.simpleParts(sortKey(key))) {
                Typing.requireOrder(value.term(), key.value().at());
                order.add(new Rank(value, key.descending(), key.nullsFirst()));
                orderWritten.add(key.value().at());
            }
        }

        boolean grouped = !groups.isEmpty() || having != null || !names.aggregates.isEmpty();
        if (grouped) {
            Dependence onGroups = new Dependence(groups, names.sources(), true);
            for (int i = 0; i < groups.size(); i++) {
                onGroups.requireNoAggregate(
                        groups.get(i), select.groups().get(i).at());
            }
            String advice =
                    "is neither grouped by nor aggregated. Add it to group by, or put it in an aggregate such as max.";
            for (int i = 0; i < values.size(); i++) {
                onGroups.require(values.get(i), written.get(i), advice);
            }
            if (having != null && select.having() != null) {
                onGroups.require(having, select.having().at(), advice);
            }
            requireOrderFollows(onGroups, order, orderWritten, advice);
        }
        if (select.distinct()) {
            requireOrderFollows(
                    new Dependence(values, names.sources(), false),
                    order,
                    orderWritten,
                    "is not selected, so it cannot order the results of \"select distinct\".");
        }
        RowSet.Block block = new RowSet.Block(
                names.from,
                names.guards,
                grouped,
                groups,
                names.aggregates,
                having,
                values,
                repeats(select, fetched),
                order);
        return IdleJoins.removed(block);
    }

    private RowSet.Repeats repeats(Statement.Select select, long fetched) {
        if (select.distinct()) {
            return RowSet.Repeats.DISTINCT;
        } else if (!outermost
                || results.size() > 1
                || !(results.get(0) instanceof ResultItem.Single single && single.term() instanceof EntityTerm)) {
            return RowSet.Repeats.KEPT;
        }
        return fetched != 0 ? RowSet.Repeats.FIRST : RowSet.Repeats.FIRST_WITHIN_LIMIT;
    }

    private static void requireOrderFollows(
            Dependence dependence, List<Rank> order, List<Excerpt> written, String advice) {
        for (int i = 0; i < order.size(); i++) {
            dependence.require(order.get(i).value(), written.get(i), advice);
        }
    }

    private ResultItem wholeEntity(Statement.Select select) {
        Alias first = names.from.get(0).alias();
        Expression value = first.term() instanceof EntityTerm
                ? Column.of(first)
                : new Current(Current.Aspect.VALUE, first, first.term());
        return column(value, null, select.from().get(0).at());
    }

    private List<ResultItem> items(List<Statement.Item> items) {
        List<ResultItem> bound = new ArrayList<>();
        for (Statement.Item item : items) {
            bound.add(item(item.value(), item.alias()));
        }
        return bound;
    }

    private ResultItem item(Node node, @Nullable String alias) {
        if (outermost && node instanceof Node.New instance) {
            return new ResultItem.Constructed(instance.className(), items(instance.items()), alias, node.at());
        } else if (outermost
                && node instanceof Node.Call call
                && call.function().equals("entry")) {
            List<ResultItem> pair = Stream.of("key", "value")
                    .map(half -> item(new Node.Call(call.at(), half, false, call.operands()), null))
                    .toList();
            return new ResultItem.Constructed(Map.Entry.class.getCanonicalName(), pair, alias, node.at());
        }
        if (outermost && paths.isPath(node) && !(node instanceof Node.Call)) {
            PathEnd place = paths.place(node);
            Plural plural = paths.plural(place, node.at());
            if (plural != null) {
                return column(joined(plural, node.at()), alias, node.at());
            } else if (place instanceof PathEnd.AtLink link) {
                paths.crossed(link, node.at(), true);
            } else if (PathBinder.isReference(place)) {
                names.guards.add(new NullTest(paths.value(place, node.at()), true));
            } else if (node instanceof Node.Treat && place instanceof PathEnd.AtEntity subtype) {
                names.guard(subtype.alias());
            }
        }
        return column(binder.value(node), alias, node.at());
    }

    /** Selecting a collection selects its members, as a join does. */
    private Expression joined(Plural plural, Excerpt at) {
        EntityScope scope = plural instanceof Plural.Linked linked && linked.step() != null
                ? linked.step().target()
                : null;
        Alias source = ledger.source(plural.toString(), plural.member(), scope, at);
        names.from.add(new Origin(source, plural, false, List.of()));
        Alias narrowed = paths.narrowed(source);
        if (narrowed != source) {
            names.guard(narrowed);
        }
        return plural instanceof Plural.Linked
                ? Column.of(source)
                : new Current(Current.Aspect.VALUE, source, plural.member());
    }

    private ResultItem column(Expression value, @Nullable String alias, Excerpt at) {
        if (alias != null && names.results.put(alias, value) != null) {
            throw at.mistake("Two results are called \"" + alias + "\".");
        }
        values.add(value);
        written.add(at);
        return new ResultItem.Single(
                values.size() - 1,
                Typing.ofResult(value),
                alias,
                value instanceof Column ? value.toString() : at.toString());
    }

    private Expression sortKey(Statement.SortKey key) {
        List<Expression> where = names.guards;
        names.guards = key.keepsRows() ? new ArrayList<>() : where;
        Expression value = key(key.value(), true);
        names.guards = where;
        if (!key.ignoreCase() || value.term().stored() != ValueType.Scalar.STRING) {
            return value;
        }
        Builtin.Resolved lower = Objects.requireNonNull(Builtins.find("lower"))
                .signature()
                .resolve(List.of(value.term()), Collections.singletonList(null));
        return new Application("lower", lower, List.of(value), key.value().at());
    }

    /** Binds a key of an order or a group, which may name a result by its alias or its position. */
    private Expression key(Node node, boolean resultsFirst) {
        int position = ResultNames.column(node, results);
        boolean isAttribute = node instanceof Node.Name name && !resultsFirst && names.alias(name.name(), true) != null;
        return position >= 0 && !isAttribute ? values.get(position) : binder.value(node);
    }
}
