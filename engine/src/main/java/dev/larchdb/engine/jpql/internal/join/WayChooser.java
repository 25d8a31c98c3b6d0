package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Access;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.MemberTest;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the cheapest way to a source from those that are known, by the exact counts that the tree gives. */
final class WayChooser {
    private final Frame frame;
    private final List<Origin> from;
    private final List<Expression> where;
    private final boolean everyRow;
    private final Map<Alias, Candidates> candidates = new HashMap<>(4);
    private final Map<LinkEnd, Double> fanOuts = new HashMap<>();

    WayChooser(Frame frame, List<Origin> from, List<Expression> where, boolean everyRow) {
        this.frame = frame;
        this.from = from;
        this.where = where;
        this.everyRow = everyRow;
    }

    /** Returns the offer for the first source of a query that runs once, whose way is still to be put in order. */
    Offer scan(Origin origin, WantedSlots shape) {
        Candidates all = candidates(origin, shape);
        Access.Estimate estimate = all.estimate();
        return new Offer(
                origin,
                new ScanWay(all, null, 0, Hits.UNLIMITED),
                0,
                estimate.cost(),
                estimate.rows(),
                !origin.hasPlaces(),
                all.settled,
                null);
    }

    /**
     * Returns the cheapest offer.
     *
     * @param guessed whether the number of rows before is a guess, on which no whole type is read where keys lead to it
     */
    Offer best(Origin origin, long known, double rowsBefore, boolean guessed) {
        Alias source = origin.alias();
        WantedSlots shape = source.shape();
        if (origin.plural() instanceof Plural.Stored stored) {
            return new Offer(
                    origin, new ElementWay(source, stored), 0, Cost.FAN_OUT, Cost.FAN_OUT, true, List.of(), null);
        } else if (shape == null) {
            return new Offer(origin, Way.NOTHING, 0, 0, 0, true, List.of(), null);
        }
        Candidates all = candidates(origin, shape);
        List<Offer> offers = new ArrayList<>();
        if (origin.plural() instanceof Plural.Linked link
                && link.step() != null
                && (link.owner().source() & known) != 0) {
            offers.add(through(
                    origin,
                    new FollowWay(source, shape, link, link.step()),
                    fanOut(link.step().end()),
                    true,
                    List.of(),
                    origin));
        }
        if (!origin.optional() || origin.plural() == null) {
            List<Expression> usable = conditions(origin).stream()
                    .filter(each -> (each.sources() & ~known) == source.source())
                    .toList();
            offerLinks(origin, shape, usable, known, offers);
            offerIndexes(origin, all, usable, known, offers);
            if (offers.isEmpty() || !guessed) {
                offers.add(hashed(origin, all, usable, known, offers));
            }
        }
        return Collections.min(offers, Comparator.comparingDouble(offer -> offer.cost(rowsBefore)));
    }

    Candidates candidates(Origin origin, WantedSlots shape) {
        return candidates.computeIfAbsent(
                origin.alias(), alias -> new Candidates(frame, alias, shape, conditions(origin), everyRow));
    }

    private List<Expression> conditions(Origin origin) {
        return origin.optional() ? origin.on() : where;
    }

    private void offerLinks(Origin origin, WantedSlots shape, List<Expression> usable, long known, List<Offer> offers) {
        long own = origin.alias().source();
        for (Origin other : from) {
            if (!origin.optional()
                    && !other.optional()
                    && (other.alias().source() & known) != 0
                    && other.plural() instanceof Plural.Linked link
                    && link.owner().source() == own) {
                offerBack(
                        origin,
                        shape,
                        link.owner(),
                        link.step(),
                        Column.of(other.alias()),
                        List.of(),
                        other.hasPlaces() ? null : other,
                        offers);
            }
        }
        for (Expression condition : usable) {
            Comparison test = correlated(condition, own, known);
            if (test != null
                    && test.relop() == Relop.EQUAL
                    && test.left() instanceof Column column
                    && (column.isId() || column.link() != null)) {
                offerBack(origin, shape, column.alias(), column.link(), test.right(), List.of(condition), null, offers);
            } else if (condition instanceof MemberTest member
                    && !member.negated()
                    && (member.value().sources() & own) == 0
                    && member.plural() instanceof Plural.Linked link
                    && link.step() != null) {
                offerBack(origin, shape, link.owner(), link.step(), member.value(), List.of(condition), null, offers);
            }
        }
    }

    private void offerBack(
            Origin origin,
            WantedSlots shape,
            Alias owner,
            @Nullable Step last,
            Expression end,
            List<Expression> settled,
            @Nullable Origin followed,
            List<Offer> offers) {
        List<Step> route = owner.route();
        if (route == null) {
            return;
        }
        if (last != null) {
            route.add(last);
        }
        double fanOut = route.stream()
                .mapToDouble(step -> fanOut(step.end().opposite()))
                .reduce(1, (a, b) -> a * b);
        offers.add(through(
                origin,
                new BackWay(origin.alias(), shape, route, end),
                fanOut,
                route.size() <= 1 && !origin.hasPlaces(),
                settled,
                followed));
    }

    private void offerIndexes(Origin origin, Candidates all, List<Expression> usable, long known, List<Offer> offers) {
        for (EntityScope.Index index : all.shape().scope().indexes()) {
            List<Expression> tests = new ArrayList<>();
            int equalColumns = 0;
            boolean correlated = false;
            for (int i = 0;
                    i < index.fields().size()
                            && i == equalColumns
                            && !index.fields().get(i).many();
                    i++) {
                for (Expression condition : usable) {
                    Comparison test = oriented(condition, origin.alias().source(), known);
                    if (test != null && narrows(test, origin.alias(), index, i)) {
                        tests.add(condition);
                        equalColumns = test.relop() == Relop.EQUAL ? i + 1 : equalColumns;
                        correlated |= test.right().sources() != 0;
                    }
                }
            }
            if (correlated) {
                boolean whole = equalColumns == index.fields().size();
                double found = equalColumns == 0
                        ? all.total() * Cost.SELECTIVITY
                        : whole && index.stored().definition().unique()
                                ? 1
                                : Math.min(all.total(), Cost.FAN_OUT / equalColumns);
                offers.add(through(
                        origin,
                        new IndexWay(origin.alias(), all.shape(), index, tests, known),
                        found,
                        whole && !origin.hasPlaces(),
                        List.of(),
                        null));
            }
        }
    }

    private static boolean narrows(Comparison test, Alias source, EntityScope.Index index, int column) {
        boolean suits = test.relop() == Relop.EQUAL
                || (test.relop().needsOrder() && !index.columns().get(column).ignoreCase());
        return suits
                && test.left() instanceof Column value
                && value.alias() == source
                && value.field() != null
                && value.field().type() != ValueType.Scalar.ANY
                && value.field().isSameAs(index.fields().get(column));
    }

    private Offer hashed(Origin origin, Candidates all, List<Expression> usable, long known, List<Offer> others) {
        long own = origin.alias().source();
        List<Expression> ownChecks = new ArrayList<>();
        List<Comparison> equalities = new ArrayList<>();
        List<Expression> settled = new ArrayList<>();
        for (Expression condition : usable) {
            Comparison test = correlated(condition, own, known);
            if (test != null && test.relop() == Relop.EQUAL) {
                equalities.add(test);
            } else if (condition.sources() != own) {
                continue;
            } else if (!all.settled.contains(condition)) {
                ownChecks.add(condition);
            }
            settled.add(condition);
        }
        Access.Estimate estimate = all.estimate();
        double fanOut = equalities.isEmpty()
                ? estimate.rows()
                : others.stream()
                        .mapToDouble(Offer::fanOut)
                        .min()
                        .orElse(Math.min(estimate.rows(), Cost.FAN_OUT * all.share()));
        double once = estimate.cost() + estimate.rows() * (Cost.SORT + (equalities.isEmpty() ? 0 : Cost.ROW));
        return new Offer(
                origin,
                new HashWay(all, ownChecks, equalities),
                once,
                Cost.SORT + fanOut * Cost.LOAD,
                fanOut,
                !origin.hasPlaces(),
                settled,
                null);
    }

    /** Prices a way that comes upon entities whether or not they pass the source's own conditions. */
    private Offer through(
            Origin origin,
            Way way,
            double found,
            boolean natural,
            List<Expression> settled,
            @Nullable Origin followed) {
        double share = candidates(origin, Objects.requireNonNull(origin.alias().shape()))
                .share();
        return new Offer(origin, way, 0, Cost.SEEK + found * Cost.LOAD, found * share, natural, settled, followed);
    }

    /** Returns how many entities lie across a link, on average, for each at this end. */
    private double fanOut(LinkEnd end) {
        return fanOuts.computeIfAbsent(end, each -> {
            EntityReader reader = frame.run().unchecked().reader();
            return (double) reader.countLinks(end.link()) / (double) Math.max(1, reader.count(end.near()));
        });
    }

    private static @Nullable Comparison correlated(Expression condition, long own, long known) {
        Comparison test = oriented(condition, own, known);
        return test != null && test.right().sources() != 0 ? test : null;
    }

    /** Returns a comparison with only the source on its left, and only what is known on its right. */
    private static @Nullable Comparison oriented(Expression condition, long own, long known) {
        if (!(condition instanceof Comparison any)) {
            return null;
        }
        Comparison test = any.left().sources() == own ? any : any.mirrored();
        return test.left().sources() == own && (test.right().sources() & ~known) == 0 ? test : null;
    }
}
