package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.plan.Plan;
import dev.larchdb.engine.eav.query.internal.plan.Planner;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plan of one from clause with its conditions, for one execution. A correlated subquery opens it again for each row.
 *
 * <p>Rows that tie in a query's order come in the order of their sources as they are written, each by id or by its place
 * in a list. That is the order of the plainest plan, and any other plan's rows are sorted, so no index changes a result.
 */
public final class JoinPlan {
    private final Frame frame;
    private final List<Level> levels = new ArrayList<>(2);
    private List<Expression> preconditions = List.of();
    private @Nullable Candidates sole;
    private boolean sorted;
    private boolean skipped;
    private boolean startsAsWritten = true;

    public JoinPlan(Frame frame, RowSet.Block block, boolean correlated, Demand demand) {
        this.frame = frame;
        List<Expression> where = Conjuncts.of(block.where(), frame);
        List<Origin> from = block.from();
        if (where.contains(Conjuncts.NEVER) || from.isEmpty()) {
            preconditions = where;
            sorted = true;
            return;
        }
        WantedSlots shape = from.get(0).alias().shape();
        if (from.size() == 1 && !correlated && shape != null) {
            Candidates candidates = new Candidates(frame, from.get(0).alias(), shape, where, demand.everyRow());
            List<Expression> checks =
                    candidates.settled.size() == where.size() ? List.of() : without(where, candidates.settled);
            sole = checks.isEmpty() ? candidates : null;
            levels.add(new Level(candidates.alias, first(candidates, demand, true), false, List.of(), checks));
            return;
        }
        from = withoutNeedlessLeftJoins(from, where);
        boolean streams = demand.order() != null
                && from.get(0).plural() == null
                && SourceOrder.serves(demand.order(), from.get(0).alias());
        List<Offer> offers = new JoinOrder(
                        new WayChooser(frame, from, where, demand.everyRow()), from, block.sources(), correlated)
                .choose(demand.order() != null, streams ? (double) demand.reach() : Double.MAX_VALUE);
        addLevels(offers, from, where, ~block.sources(), demand);
    }

    public JoinedRows open() {
        if (!Level.allHold(preconditions, frame)) {
            return () -> false;
        }
        return levels.size() == 1 ? levels.get(0).open(frame) : new NestedLoops(frame, levels);
    }

    /** Tells whether the rows come in the order that was demanded. */
    public boolean isSorted() {
        return sorted;
    }

    /** Tells whether the rows that were not wanted are passed over already. */
    public boolean hasSkipped() {
        return skipped;
    }

    /** Tells whether the outermost loop is over the first source that was written. */
    public boolean startsAsWritten() {
        return startsAsWritten;
    }

    /** Tells whether the planner alone finds the rows, so that it can count them or find the first in an order. */
    public boolean isOneAccess() {
        return sole != null;
    }

    /** Counts the rows, a range of an index in O(log n). */
    public long count() {
        if (sole != null) {
            return sole.access().count(frame.run());
        }
        long count = 0;
        try (JoinedRows rows = open()) {
            while (rows.advance()) {
                count++;
            }
        }
        return count;
    }

    public void explain(Explanation out) {
        Explanation below = Level.explainChecks(preconditions, out);
        if (levels.size() == 1) {
            levels.get(0).way().explain(Level.explainChecks(levels.get(0).checks(), below));
        } else if (!levels.isEmpty()) {
            Explanation loops = below.step("join, in this order");
            levels.forEach(level -> level.explain(loops));
        }
    }

    private Way first(Candidates candidates, Demand demand, boolean alone) {
        Ordering ordering =
                demand.order() == null ? null : SourceOrder.of(demand.order(), candidates.alias, candidates.filter);
        if (ordering == null) {
            return new ScanWay(candidates, null, 0, Hits.UNLIMITED);
        }
        boolean all = ordering.keys().isEmpty() && demand.reach() == Hits.UNLIMITED && demand.skip() == 0;
        Plan plan = all
                ? new Plan.Sorted(candidates.access(), ordering)
                : new Planner(frame.run(), candidates.shape(), candidates.filter, ordering, demand.reach()).plan();
        if (alone
                && sole == null
                && plan instanceof Plan.Sorted
                && !ordering.keys().isEmpty()) {
            // No index has this order, so it is cheaper to sort only the rows that pass the further checks.
            return new ScanWay(candidates, null, 0, Hits.UNLIMITED);
        }
        sorted = true;
        skipped = sole != null;
        return new ScanWay(candidates, plan, skipped ? demand.skip() : 0, skipped ? demand.reach() : Hits.UNLIMITED);
    }

    private void addLevels(List<Offer> offers, List<Origin> from, List<Expression> where, long outer, Demand demand) {
        startsAsWritten = offers.get(0).origin().alias() == from.get(0).alias();
        boolean natural = startsAsWritten;
        for (int i = 1; i < offers.size() && !demand.onlyFirst(); i++) {
            natural &= offers.get(i).origin().alias() == from.get(i).alias()
                    && offers.get(i).natural();
        }
        List<Expression> open = new ArrayList<>(where);
        List<Origin> unlinked = new ArrayList<>(from);
        long known = outer;
        preconditions = take(open, known);
        for (Offer offer : offers) {
            Origin origin = offer.origin();
            Way way = offer.way();
            if (levels.isEmpty() && natural && way instanceof ScanWay scan) {
                way = first(scan.candidates(), demand, false);
            } else if (levels.isEmpty()) {
                sorted = natural
                        && offer.natural()
                        && demand.order() != null
                        && demand.order().isEmpty();
            }
            known |= origin.alias().source();
            unlinked.remove(offer.followed());
            List<Origin> links = linksToCheck(unlinked, known);
            if (!origin.optional()) {
                open = without(open, offer.settled());
            }
            // A list's index is known only once its link has been checked.
            List<Expression> checks = take(open, known & ~placesToCome(unlinked, links));
            levels.add(new Level(
                    origin.alias(),
                    way,
                    origin.optional(),
                    origin.optional() ? without(origin.on(), offer.settled()) : List.of(),
                    checks));
            for (int i = 0; i < links.size(); i++) {
                Plural.Linked link =
                        (Plural.Linked) Objects.requireNonNull(links.get(i).plural());
                Way check = link.step() == null
                        ? Way.NOTHING
                        : new LinkCheckWay(links.get(i).alias(), link, link.step());
                List<Expression> rest = take(open, known & ~placesToCome(unlinked, links.subList(i + 1, links.size())));
                levels.add(new Level(links.get(i).alias(), check, false, List.of(), rest));
            }
        }
    }

    /** Takes out the inner joins across links whose two ends are known. */
    private static List<Origin> linksToCheck(List<Origin> unlinked, long known) {
        List<Origin> due = unlinked.stream()
                .filter(each -> !each.optional()
                        && each.plural() instanceof Plural.Linked link
                        && ((link.owner().source() | each.alias().source()) & ~known) == 0)
                .toList();
        unlinked.removeAll(due);
        return due;
    }

    private static long placesToCome(List<Origin> unlinked, List<Origin> due) {
        return Stream.concat(unlinked.stream(), due.stream())
                .filter(each -> !each.optional() && each.plural() instanceof Plural.Linked && each.hasPlaces())
                .mapToLong(each -> each.alias().source())
                .reduce(0, (a, b) -> a | b);
    }

    private static List<Expression> take(List<Expression> open, long known) {
        List<Expression> ready =
                open.stream().filter(each -> (each.sources() & ~known) == 0).toList();
        open.removeAll(ready);
        return ready;
    }

    private static List<Expression> without(List<Expression> all, List<Expression> some) {
        List<Expression> rest = new ArrayList<>(all);
        rest.removeAll(some);
        return rest;
    }

    /** A left join whose missing rows fail a condition anyway is an inner one, which can start at either end. */
    private List<Origin> withoutNeedlessLeftJoins(List<Origin> written, List<Expression> where) {
        List<Origin> from = new ArrayList<>(written);
        for (int i = from.size() - 1; i >= 0; i--) {
            Origin origin = from.get(i);
            Alias source = origin.alias();
            if (origin.optional()) {
                List<Expression> on = Conjuncts.of(origin.on(), frame);
                boolean needed = where.stream().anyMatch(each -> Conjuncts.needs(each, source::equals))
                        || from.stream()
                                .anyMatch(each -> !each.optional()
                                        && each.plural() != null
                                        && each.plural().holder().sources() == source.source());
                if (needed) {
                    where.addAll(on);
                }
                from.set(i, new Origin(source, origin.plural(), !needed, needed ? List.of() : on));
            }
        }
        return from;
    }
}
