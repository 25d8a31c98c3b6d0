package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Access;
import dev.larchdb.engine.eav.query.internal.plan.AccessChooser;
import dev.larchdb.engine.eav.query.internal.plan.ExtentScan;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.NullTest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entities of one source that pass its own conditions, whatever the other sources are, as the planner finds them. */
final class Candidates {
    final Alias alias;
    final Filter filter;

    /** The conditions that the filter settles. */
    final List<Expression> settled = new ArrayList<>(2);

    private final QueryContext run;
    private final WantedSlots shape;
    private @Nullable Access access;
    private long total = -1;

    Candidates(Frame frame, Alias alias, WantedSlots shape, List<Expression> conditions, boolean everyRow) {
        this.alias = alias;
        this.run = frame.run();
        this.shape = shape;
        Pushdown pushdown = new Pushdown(frame, alias, 0);
        List<Filter> filters = new ArrayList<>(2);
        for (int i = 0; i < conditions.size(); i++) {
            Expression condition = conditions.get(i);
            Filter range = i + 1 < conditions.size() ? pushdown.between(condition, conditions.get(i + 1)) : null;
            if (range != null) {
                filters.add(range);
                settled.add(condition);
                settled.add(conditions.get(++i));
            } else if (condition.sources() == alias.source() && !(everyRow && dropsFew(condition))) {
                Filter exact = pushdown.of(condition);
                Filter offered = exact != null ? exact : pushdown.wider(condition);
                if (offered != null) {
                    filters.add(offered);
                }
                if (exact != null) {
                    settled.add(condition);
                }
            }
        }
        this.filter = Filter.all(filters);
    }

    /**
     * Tells whether a condition is only the join of a path whose links most entities have. That is no way in, and where the
     * rows are read anyway it is checked in the entities that they have followed to.
     */
    private boolean dropsFew(Expression condition) {
        if (!(condition instanceof NullTest test && test.negated() && test.value() instanceof Column column)) {
            return false;
        }
        List<Step> route = column.link() == null ? null : column.alias().route();
        if (route == null || route.isEmpty()) {
            return false;
        }
        route.add(column.link());
        EntityReader counts = run.unchecked().reader();
        return route.stream().allMatch(step -> 2 * counts.countLinks(step.link()) > counts.count(step.origin()));
    }

    WantedSlots shape() {
        return shape;
    }

    Access access() {
        if (access == null) {
            // Where rows are needed anyway, reading them in sequence beats finding each by its id.
            access = filter.conjuncts().isEmpty() && shape.wantsAny()
                    ? ExtentScan.all(shape, true)
                    : new AccessChooser(run, shape, filter).best();
        }
        return access;
    }

    Access.Estimate estimate() {
        return access().estimate(run.unchecked());
    }

    /** Returns how many entities the type has. */
    double total() {
        if (total < 0) {
            total = run.unchecked().reader().count(shape.type());
        }
        return (double) Math.max(1, total);
    }

    /** Returns the share of the entities that pass. */
    double share() {
        return Math.min(1, estimate().rows() / total());
    }
}
