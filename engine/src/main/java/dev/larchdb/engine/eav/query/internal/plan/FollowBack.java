package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Concat;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.KeyHits;
import dev.larchdb.engine.eav.query.internal.scan.Merge;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.eav.query.internal.scan.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entities from which a step leads to one of some others: it finds those, and follows the link's items back. */
final class FollowBack extends Access {
    /** Finding the far ends is worth doing for an exact estimate if it costs no more than this. */
    private static final double AFFORDABLE = 16 * Cost.LOAD;

    private final Step step;
    private final WantedSlots farShape;
    private final Access far;
    private final @Nullable List<Object> farIds;

    /**
     * Creates the join.
     *
     * @param farIds the ids that {@code far} looks for, if that is all it does: a link to one proves that it exists
     */
    FollowBack(WantedSlots shape, Step step, Access far, @Nullable List<Object> farIds) {
        super(shape);
        this.step = step;
        this.farShape = far.shape;
        this.far = far;
        this.farIds = farIds;
        if (backInRow()) {
            farShape.want(Field.of(step.link().owner(), step.link().attribute()));
        }
    }

    /** Tells whether this needs nothing but the link's items of known ids. */
    boolean isDirect() {
        return farIds != null;
    }

    @Override
    Estimate measure(QueryContext unchecked) {
        Estimate ends = far.estimate(unchecked);
        double rows = 0;
        if (backInRow()) {
            rows = ends.rows();
        } else if (ends.cost() + ends.rows() * Cost.SEEK <= AFFORDABLE) {
            rows = (double) countLinks(unchecked, farEnds(unchecked));
        } else if (ends.rows() > 0) {
            double links = (double) unchecked.reader().countLinks(step.link());
            rows = ends.rows() * links / (double) unchecked.reader().count(farShape.type());
        }
        return new Estimate(rows, ends.cost() + ends.rows() * Cost.SEEK + rows * Cost.SORT);
    }

    @Override
    public Hits unordered(QueryContext run) {
        Ordering anyOrder = Ordering.byId(shape.scope());
        Hits hits = Concat.of(farEnds(run), end -> back(end, anyOrder));
        return step.many() ? distinct(run, hits) : hits;
    }

    @Override
    public Hits byId(QueryContext run, Ordering ordering, long keep) {
        List<Hit> few = firstEnds(run, Merge.MAX_SOURCES + 1);
        if (few.size() > Merge.MAX_SOURCES || backInRow()) {
            return ordering.sort(unordered(run), keep);
        }
        List<Hits> sources = new ArrayList<>(few.size());
        few.forEach(end -> sources.add(back(end, ordering)));
        return Merge.of(sources, ordering);
    }

    @Override
    boolean streamsById() {
        return farIds != null && farIds.size() <= Merge.MAX_SOURCES && !backInRow();
    }

    @Override
    public long count(QueryContext run) {
        boolean overlapping = step.many() && firstEnds(run, 2).size() > 1;
        return backInRow() || overlapping ? super.count(run) : countLinks(run, farEnds(run));
    }

    @Override
    public void explain(Explanation out) {
        far.explain(out.step("follow " + shape.type().name() + "." + step.name() + " back from", this));
    }

    /** Tells whether the way back is a to-one link, whose id is in the row of the far end. */
    private boolean backInRow() {
        return !step.forward() && step.link().toOne();
    }

    private Hits farEnds(QueryContext run) {
        if (farIds == null) {
            return far.unordered(run);
        }
        List<Hit> ends = new ArrayList<>(farIds.size());
        farIds.forEach(id -> ends.add(new Hit(run, farShape, id)));
        return Hits.of(ends);
    }

    private List<Hit> firstEnds(QueryContext run, int most) {
        List<Hit> first = new ArrayList<>();
        try (Hits ends = farEnds(run)) {
            for (Hit end = ends.next(); end != null; end = first.size() < most ? ends.next() : null) {
                first.add(end);
            }
        }
        return first;
    }

    private Hits back(Hit end, Ordering ordering) {
        if (!backInRow()) {
            return KeyHits.under(end.run(), shape, prefix(end), ordering);
        }
        Object id = end.value(step.link().attribute().slot());
        return Hits.of(id == null ? List.of() : List.of(new Hit(end.run(), shape, id)));
    }

    private long countLinks(QueryContext run, Hits ends) {
        try (ends) {
            long count = 0;
            for (Hit end = ends.next(); end != null; end = ends.next()) {
                count += Span.count(run.keys(), List.of(Span.under(prefix(end))));
            }
            return count;
        }
    }

    private byte[] prefix(Hit end) {
        StoredLink link = step.link();
        return step.forward() ? link.inversePrefix(end.id()) : link.forwardPrefix(end.id());
    }
}
