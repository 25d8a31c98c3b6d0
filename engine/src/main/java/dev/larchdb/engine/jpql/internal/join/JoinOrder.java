package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the order of a from clause's sources. It tries the written order, and each source as the first with the
 * cheapest next one added greedily.
 */
final class JoinOrder {
    /** The guess at how often a correlated subquery runs, over which the cost of a hash table is spread. */
    private static final double RUNS = 1000;

    private record Attempt(List<Offer> offers, double cost, double rows) {}

    private final WayChooser ways;
    private final List<Origin> from;
    private final long outer;
    private final boolean correlated;

    /** Creates the chooser for sources with some bits, in a query that runs once or for each row of another. */
    JoinOrder(WayChooser ways, List<Origin> from, long own, boolean correlated) {
        this.ways = ways;
        this.from = from;
        this.outer = ~own;
        this.correlated = correlated;
    }

    /**
     * Returns the offers in their order.
     *
     * @param wanted how many rows are needed if they come in the written order, which spares a sort and can stop early
     */
    List<Offer> choose(boolean sorts, double wanted) {
        Attempt written = Objects.requireNonNull(attempt(from.get(0), true));
        List<Offer> best = written.offers();
        double least = written.cost() * Math.min(1, wanted / Math.max(1, written.rows()));
        for (int i = 0; i < from.size() && from.size() > 1; i++) {
            Attempt other = attempt(from.get(i), false);
            double cost = other == null ? least : other.cost() + (sorts ? other.rows() * Cost.SORT : 0);
            if (other != null && cost < least) {
                best = other.offers();
                least = cost;
            }
        }
        return best;
    }

    private @Nullable Attempt attempt(Origin first, boolean asWritten) {
        if (!canJoin(first, outer) || first.optional()) {
            return null;
        }
        List<Origin> left = new ArrayList<>(from);
        List<Offer> offers = new ArrayList<>();
        long known = outer;
        double rows = correlated ? RUNS : 1;
        double cost = 0;
        while (!left.isEmpty()) {
            WantedSlots shape = first.alias().shape();
            Offer next = offers.isEmpty() && !correlated && shape != null
                    ? ways.scan(first, shape)
                    : cheapest(offers.isEmpty() ? List.of(first) : asWritten ? left.subList(0, 1) : left, known, rows);
            offers.add(next);
            left.remove(next.origin());
            known |= next.origin().alias().source();
            cost += next.cost(rows);
            rows *= next.origin().optional() ? Math.max(1, next.fanOut()) : next.fanOut();
        }
        return new Attempt(offers, cost, correlated ? rows / RUNS : rows);
    }

    private Offer cheapest(List<Origin> origins, long known, double rows) {
        return origins.stream()
                .filter(origin -> canJoin(origin, known))
                .map(origin -> ways.best(origin, known, rows, correlated))
                .min(Comparator.comparingDouble(offer -> offer.cost(rows) + rows * offer.fanOut() * Cost.LOAD))
                .orElseThrow();
    }

    /** An inner join across a link can start at either end. Elements and left joins come after what they depend on. */
    private static boolean canJoin(Origin origin, long known) {
        if (!origin.optional() && !(origin.plural() instanceof Plural.Stored)) {
            return true;
        }
        return origin.expressions().stream()
                .allMatch(each -> (each.sources() & ~(known | origin.alias().source())) == 0);
    }
}
