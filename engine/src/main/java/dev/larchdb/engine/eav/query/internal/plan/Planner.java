package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between finding the matches and sorting them, and walking an order that the keys already have: that of an
 * index, or of the ids.
 */
public final class Planner {
    private record Offer(Plan plan, double cost) {}

    private final QueryContext run;
    private final WantedSlots shape;
    private final Filter filter;
    private final Ordering ordering;
    private final long reach;
    private final AccessChooser chooser;
    private @Nullable Access chosen;

    /** Creates the planner for a query that skips and takes so many entities at most. */
    public Planner(QueryContext run, WantedSlots shape, Filter filter, Ordering ordering, long reach) {
        this.run = run;
        this.shape = shape;
        this.filter = filter;
        this.ordering = ordering;
        this.reach = reach;
        this.chooser = new AccessChooser(run, shape, filter);
    }

    public Plan plan() {
        return ordering.keys().isEmpty() ? inIdOrder() : inKeyOrder();
    }

    private Plan inIdOrder() {
        if (best().streamsById() || reach == Hits.UNLIMITED) {
            return sorted();
        }
        Access all = ExtentScan.all(shape, true);
        double each = (ordering.idDescending() || ordering.afterId() != null ? Cost.LOAD : Cost.ROW) + filter.cost();
        Offer walk = walk(new Plan.Sorted(all, ordering), all, filter, each);
        return walk.cost() < sortCost() ? walk.plan() : sorted();
    }

    private Plan inKeyOrder() {
        Offer cheapest = null;
        for (EntityScope.Index index : shape.scope().indexes()) {
            IndexOrder order = IndexOrder.of(shape, index, filter, ordering);
            if (order == null) {
                continue;
            }
            List<Filter> rest =
                    chooser.remaining(index.stored().owner(), order.scan().settled());
            if (rest.isEmpty() && order.isComplete()) {
                return order;
            }
            Offer offer = offer(order, rest);
            if (offer != null && (cheapest == null || offer.cost() < cheapest.cost())) {
                cheapest = offer;
            }
        }
        return cheapest != null && cheapest.cost() <= sortCost() ? cheapest.plan() : sorted();
    }

    private @Nullable Offer offer(IndexOrder order, List<Filter> rest) {
        double entries = estimate(order.scan()).rows();
        if (rest.isEmpty()) {
            return new Offer(order, Math.min(entries, (double) reach) * Cost.LOAD);
        }
        // An index that gives only the start of the order leaves runs to sort, and one run may be all of it.
        if (!order.isComplete() && entries > candidates()) {
            return null;
        }
        Filter check = Filter.all(rest);
        return walk(order, order.scan(), check, Cost.LOAD + check.cost());
    }

    private Offer walk(Plan plan, Access source, Filter check, double each) {
        double entries = estimate(source).rows();
        double matches = Math.max(1, estimate(best()).rows());
        double visited = Math.min(entries, (double) reach * Math.max(1, entries / matches));
        long patience = (long) (sortCost() / each) + 1;
        return new Offer(new Plan.Walk(plan, check, patience, patience < entries ? sorted() : null), visited * each);
    }

    /** Returns the cheapest access. It is not looked for until needed, as it is not where an index does everything. */
    private Access best() {
        if (chosen == null) {
            boolean sortsAll = filter.conjuncts().isEmpty() && !ordering.keys().isEmpty();
            chosen = sortsAll ? ExtentScan.all(shape, true) : chooser.best();
        }
        return chosen;
    }

    private Plan sorted() {
        return new Plan.Sorted(best(), ordering);
    }

    /** Returns how many entities the best access comes upon, before any filter. */
    private double candidates() {
        return estimate(best() instanceof Filtered filtered ? filtered.source() : best())
                .rows();
    }

    private double sortCost() {
        boolean needsRows = !ordering.keys().isEmpty() && !(best() instanceof Filtered);
        return estimate(best()).cost() + estimate(best()).rows() * (Cost.SORT + (needsRows ? Cost.LOAD : 0));
    }

    private Access.Estimate estimate(Access access) {
        return access.estimate(run.unchecked());
    }
}
