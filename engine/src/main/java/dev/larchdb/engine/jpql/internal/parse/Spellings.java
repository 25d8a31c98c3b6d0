package dev.larchdb.engine.jpql.internal.parse;

import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.util.List;
import java.util.Set;

/** Says in the standard's terms what Hibernate has words of its own for. */
final class Spellings {
    private static final Set<String> AGGREGATES = Set.of("count", "sum", "avg", "min", "max");

    private Spellings() {}

    /** {@code a is distinct from b}, which is never unknown. */
    static Node distinctFrom(Excerpt at, Node one, Node other) {
        Node bothNull = new Node.Junction(at, true, List.of(new Node.IsNull(at, one), new Node.IsNull(at, other)));
        Node same = new Node.Junction(at, false, List.of(new Node.Compare(at, Relop.EQUAL, one, other), bothNull));
        return new Node.Case(at, List.of(same), List.of(new Node.Literal(at, false)), new Node.Literal(at, true));
    }

    /** {@code x in indices(path)}, of a list's indexes or a map's keys. */
    static Node amongIndices(Excerpt at, Node value, Node collection) {
        String alias = "indices()";
        Statement.Item index =
                new Statement.Item(new Node.Call(at, "index", new Node.Name(collection.at(), null, alias)), null);
        Statement.Declaration members =
                new Statement.Declaration(at, Statement.JoinKind.ROOT, false, collection, alias, null);
        Statement.Select select =
                new Statement.Select(at, false, List.of(index), List.of(members), null, List.of(), null);
        return new Node.Quantified(
                at, Relop.EQUAL, false, value, new Statement.Retrieval(at, select, List.of(), null, null));
    }

    /** {@code (a - b) by day}. */
    static Node differenceIn(Excerpt at, Node unit, Node difference) {
        if (difference instanceof Node.Call call && call.function().equals("-")) {
            return new Node.Call(
                    at,
                    "timestampdiff",
                    unit,
                    call.operands().get(1),
                    call.operands().get(0));
        }
        throw at.mistake("\"by\" follows the difference of two dates, as in (a - b) by day.");
    }

    /** {@code sum(x) filter (where c)}. An aggregate passes over null. */
    static Node filtered(Node.Call aggregate, Node condition) {
        Excerpt at = aggregate.at();
        if (!AGGREGATES.contains(aggregate.function()) || aggregate.operands().size() > 1) {
            throw at.mistake("Only an aggregate of one value takes a filter.");
        }
        Node value = aggregate.operands().isEmpty()
                ? new Node.Literal(at, 1)
                : aggregate.operands().get(0);
        return new Node.Call(
                at,
                aggregate.function(),
                aggregate.distinct(),
                List.of(new Node.Case(at, List.of(condition), List.of(value), null)));
    }
}
