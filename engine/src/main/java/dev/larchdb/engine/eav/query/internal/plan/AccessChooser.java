package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest way to the entities that pass a filter, by the exact counts that the tree gives for ranges.
 *
 * <p>Each conjunct may offer a way in: ids, an index, a link's items, or a union of such. The other conjuncts are then
 * checked against the row. A lone way in that looks up given values is taken without counting anything.
 */
public final class AccessChooser {
    private final QueryContext run;
    private final WantedSlots shape;
    private final Filter filter;
    private final List<Filter> conjuncts;

    public AccessChooser(QueryContext run, WantedSlots shape, Filter filter) {
        this.run = run;
        this.shape = shape;
        this.filter = filter;
        this.conjuncts = filter.conjuncts();
    }

    public Access best() {
        List<Access> ways = waysIn();
        if (ways.isEmpty()) {
            return scan();
        }
        if (ways.size() > 1 || !isSureToPay(ways.get(0))) {
            ways.add(scan());
        }
        return cheapest(ways);
    }

    /** Returns what is left to check of the entities that come from keys which hold a type and settle some filters. */
    List<Filter> remaining(StoredType covered, List<Filter> settled) {
        List<Filter> rest = new ArrayList<>(0);
        if (!covered.isA(shape.type())) {
            rest.add(new Filter.OfType(shape.type().name()));
        }
        for (Filter conjunct : conjuncts) {
            if (!containsSame(settled, conjunct)) {
                rest.add(conjunct);
            }
        }
        return rest;
    }

    private Access scan() {
        return conjuncts.isEmpty() ? ExtentScan.all(shape, false) : new Filtered(ExtentScan.all(shape, true), filter);
    }

    private List<Access> waysIn() {
        List<Access> ways = new ArrayList<>(2);
        Restriction ids = Restriction.onId(conjuncts, shape.scope());
        if (ids != null) {
            ways.add(checked(ExtentScan.within(shape, ids), shape.type(), ids.settled()));
        }
        for (EntityScope.Index index : shape.scope().indexes()) {
            if (isTested(index.fields().get(0))) {
                IndexScan scan = new IndexScan(shape, index, conjuncts);
                if (scan.isRestricted()) {
                    ways.add(checked(scan, index.stored().owner(), scan.settled()));
                }
            }
        }
        for (Filter conjunct : conjuncts) {
            Filter.Across across = asCrossing(conjunct);
            if (across != null) {
                Access far = new AccessChooser(run, across.shape(), across.filter()).best();
                FollowBack join = new FollowBack(shape, across.step(), far, across.ids());
                ways.add(checked(join, across.step().origin(), List.of(conjunct)));
            }
            Access union = conjunct instanceof Filter.Any any ? union(any) : null;
            if (union != null) {
                ways.add(checked(union, shape.type(), List.of(conjunct)));
            }
        }
        return ways;
    }

    private boolean isTested(Field field) {
        for (Filter conjunct : conjuncts) {
            if (conjunct instanceof Filter.Test test && test.field().slot() == field.slot()) {
                return true;
            }
        }
        return false;
    }

    /** Returns the filter as one on the entities across a link, if it can only pass where there is such an entity. */
    private Filter.@Nullable Across asCrossing(Filter conjunct) {
        if (conjunct instanceof Filter.Across across) {
            return across.step().many() || !across.filter().matches(null) ? across : null;
        }
        if (conjunct instanceof Filter.Test test && test.points() != null) {
            Step step = test.field().step();
            if (step != null) {
                Filter onId = new Filter.Test(step.target().id(), test.matcher(), test.fold(), test.description());
                return new Filter.Across(step, new WantedSlots(step.target()), onId);
            }
        }
        return null;
    }

    private @Nullable Access union(Filter.Any any) {
        List<Access> branches = new ArrayList<>();
        for (Filter branch : any.branches()) {
            List<Access> ways = new AccessChooser(run, shape, branch).waysIn();
            if (ways.isEmpty()) {
                return null;
            }
            branches.add(cheapest(ways));
        }
        return new Union(shape, branches);
    }

    private Access checked(Access source, StoredType covered, List<Filter> settled) {
        List<Filter> rest = remaining(covered, settled);
        return rest.isEmpty() ? source : new Filtered(source, Filter.all(rest));
    }

    private Access cheapest(List<Access> ways) {
        Access best = ways.get(0);
        for (Access way : ways.subList(1, ways.size())) {
            if (way.estimate(run.unchecked()).cost()
                    < best.estimate(run.unchecked()).cost()) {
                best = way;
            }
        }
        return best;
    }

    private static boolean isSureToPay(Access way) {
        return way instanceof IndexScan
                || (way instanceof Filtered filtered
                        ? filtered.source() instanceof ExtentScan
                        : way instanceof ExtentScan)
                || (way instanceof FollowBack join && join.isDirect());
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean containsSame(List<Filter> filters, Filter wanted) {
        for (Filter filter : filters) {
            if (filter == wanted) {
                return true;
            }
        }
        return false;
    }
}
