package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.block.BoundStatement;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.join.Demand;
import dev.larchdb.engine.jpql.internal.join.JoinPlan;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import java.util.Comparator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One execution of a statement. It plans for the arguments that it has, and each subquery once, when that is first needed. */
public final class StatementRun implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger("dev.larchdb.query");

    private final BoundStatement statement;
    private final Excerpt text;
    private final QueryContext run;
    private final Frame frame;
    private final @Nullable RowSource[] subqueries;
    private final long readBefore;
    private @Nullable Consumer<Explanation> done;

    /** Creates the execution, with the stored form of each {@link Argument}. */
    public StatementRun(BoundStatement statement, Excerpt text, QueryContext run, @Nullable Object[] arguments) {
        this.statement = statement;
        this.text = text;
        this.run = run;
        this.subqueries = new RowSource[statement.subqueries().size()];
        this.frame = new Frame(
                run, statement.aliases(), arguments, number -> subquery(number).open());
        this.readBefore = run.keys().keysRead();
    }

    /** Gives the rows. One may have further values behind those that were selected. */
    public Feed<@Nullable Object[]> rows(Range range) {
        RowSource plan = plan(statement.rows(), statement.change() == null, range, false);
        done = plan::explain;
        return plan.open();
    }

    /** Counts the rows that a range is taken of. */
    public long count() {
        if (statement.rows() instanceof RowSet.Block block
                && !block.grouped()
                && block.repeats() != RowSet.Repeats.DISTINCT
                && block.repeats() != RowSet.Repeats.FIRST) {
            JoinPlan join = new JoinPlan(frame, block, false, Demand.ANY_ORDER);
            done = out -> join.explain(out.step("count"));
            return join.count();
        }
        RowSource plan = plan(statement.rows(), false, Range.ALL, false);
        done = out -> plan.explain(out.step("count"));
        long[] count = {0};
        plan.open().drain(row -> count[0]++);
        return count[0];
    }

    /** Describes the plan, one step to a line, each above those that feed it. A subquery that decides a plan is run. */
    public String explain(Range range) {
        RowSource plan = plan(statement.rows(), statement.change() == null, range, false);
        for (int i = 0; i < subqueries.length; i++) {
            subquery(i);
        }
        return describe("", plan::explain);
    }

    @Override
    public void close() {
        try (run) {
            if (done != null && LOG.isLoggable(System.Logger.Level.DEBUG)) {
                LOG.log(System.Logger.Level.DEBUG, describe(": " + run.describeWork(readBefore), done));
            }
            done = null;
        }
    }

    private String describe(String work, Consumer<Explanation> plan) {
        Explanation out = new Explanation(run);
        Explanation below = out.step(text + work);
        plan.accept(below);
        for (int i = 0; i < subqueries.length; i++) {
            RowSource subquery = subqueries[i];
            if (subquery != null) {
                subquery.explain(below.step("subquery " + (i + 1)
                        + (isCorrelated(statement.subqueries().get(i)) ? ", for each row" : ", once")));
            }
        }
        return out.toString();
    }

    private RowSource subquery(int number) {
        RowSource plan = subqueries[number];
        if (plan == null) {
            RowSet table = statement.subqueries().get(number);
            plan = plan(table, false, Range.ALL, isCorrelated(table));
            subqueries[number] = plan;
        }
        return plan;
    }

    private static boolean isCorrelated(RowSet table) {
        return table.blocks().stream()
                .anyMatch(block ->
                        block.expressions().stream().anyMatch(each -> (each.sources() & ~block.sources()) != 0));
    }

    private RowSource plan(RowSet table, boolean inOrder, Range range, boolean correlated) {
        boolean ordered = inOrder || !range.equals(Range.ALL);
        if (table instanceof RowSet.Block block) {
            return new SelectPlanner(frame, block, correlated).plan(inOrder, range);
        } else if (table instanceof RowSet.Limited limited) {
            Range own = new Range(
                    count(limited.offset(), 0, limited.at()), count(limited.limit(), Hits.UNLIMITED, limited.at()));
            return plan(limited.rows(), inOrder, own.narrowedTo(range), correlated);
        } else if (table instanceof RowSet.Ordered sorted) {
            RowSource rows = plan(sorted.rows(), ordered, Range.ALL, correlated);
            Comparator<@Nullable Object[]> order = RowSteps.byRanks(sorted.order(), sorted.columns()::get);
            return range.applyTo(
                    ordered ? new RowSteps(run).sorted(rows, order, range.reach(), sorted.order()) : rows, false);
        }
        RowSet.Combined both = (RowSet.Combined) table;
        boolean sides = ordered && SetOperation.keepsOrder(both);
        return range.applyTo(
                new SetOperation(
                        run,
                        both,
                        plan(both.left(), sides, Range.ALL, correlated),
                        plan(both.right(), sides, Range.ALL, correlated)),
                false);
    }

    private long count(@Nullable Expression expression, long otherwise, Excerpt at) {
        Object value = expression == null ? null : expression.evaluate(frame);
        if (value == null) {
            return otherwise;
        } else if (!(value instanceof Number number)
                || number.longValue() < 0
                || Numbers.compare(number, number.longValue()) != 0) {
            throw at.mistake("A limit or an offset is a whole number from 0, and " + Display.value(value) + " is not.");
        }
        return ((Number) value).longValue();
    }
}
