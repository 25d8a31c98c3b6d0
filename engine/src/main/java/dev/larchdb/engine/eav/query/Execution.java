package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Access;
import dev.larchdb.engine.eav.query.internal.plan.AccessChooser;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.plan.Plan;
import dev.larchdb.engine.eav.query.internal.plan.Planner;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.internal.spill.Spool;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** One answer to one query: it binds the request, has it planned, runs the plan and logs what that took. */
final class Execution {
    private static final Logger LOG = System.getLogger("dev.larchdb.query");

    private final Request request;
    private final QueryContext run;
    private final WantedSlots shape;
    private final Filter filter;
    private final Ordering ordering;
    private final long readBefore;

    Execution(EntityScope scope, Request request, QueryContext run) {
        this.request = request;
        this.run = run;
        this.shape = new WantedSlots(scope);
        this.filter = Binder.bind(request.criteria(), shape);
        this.ordering = OrderBinder.bind(request, shape, filter);
        this.readBefore = run.keys().keysRead();
    }

    List<Object> ids() {
        List<Object> ids = new ArrayList<>();
        forEach(hit -> ids.add(hit.id()));
        return ids;
    }

    /** Finds all ids before any entity is changed, since a change may move an entity within the keys being read. */
    Spool<Object> idsToLock(Consumer<byte[]> found) {
        Spool<Object> ids = run.scratch().spool(ValueForm.VALUE);
        forEach(hit -> {
            ids.add(hit.id());
            found.accept(shape.type().rowPrefix(hit.id()));
        });
        return ids;
    }

    List<List<@Nullable Object>> select(List<String> names) {
        Function<Hit, List<@Nullable Object>> values = valuesAt(names);
        List<List<@Nullable Object>> rows = new ArrayList<>();
        forEach(hit -> rows.add(values.apply(hit)));
        return rows;
    }

    Stream<List<@Nullable Object>> stream(List<String> names) {
        Function<Hit, List<@Nullable Object>> values = valuesAt(names);
        Window hits = new Window(plan());
        Runnable end = () -> {
            try (run) {
                hits.close();
            }
        };
        Spliterator<List<@Nullable Object>> each =
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
                    @Override
                    public boolean tryAdvance(Consumer<? super List<@Nullable Object>> action) {
                        Hit hit = hits.next();
                        if (hit == null) {
                            end.run();
                            return false;
                        }
                        action.accept(values.apply(hit));
                        return true;
                    }
                };
        return StreamSupport.stream(each, false).onClose(end);
    }

    long count() {
        if (request.position() != null || !request.distinct().isEmpty()) {
            return new Window(plan()).count();
        }
        Access access = new AccessChooser(run, shape, filter).best();
        long all = access.count(run);
        log("count ", access, Access::explain);
        return Math.min(request.limit(), Math.max(0, all - request.skip()));
    }

    boolean exists() {
        if (request.isWindow()) {
            try (Hits hits = new Window(plan())) {
                return hits.next() != null;
            }
        }
        Access access = new AccessChooser(run, shape, filter).best();
        try (Hits hits = access.unordered(run)) {
            return hits.next() != null;
        } finally {
            log("exists ", access, Access::explain);
        }
    }

    List<Group> aggregate(List<String> groupBy, List<Aggregate> aggregates) {
        Aggregation aggregation = new Aggregation(run, shape, groupBy, aggregates);
        if (groupBy.isEmpty() && !request.isWindow() && aggregates.stream().allMatch(this::needsNoPass)) {
            List<@Nullable Object> figures = new ArrayList<>();
            aggregates.forEach(aggregate -> figures.add(withoutPass(aggregate)));
            return List.of(new Group(List.of(), figures));
        }
        forEach(aggregation::add);
        return aggregation.groups();
    }

    String explain() {
        Explanation out = new Explanation(run);
        plan().explain(out.step(shape.type().name() + request), request.reach());
        return out.toString();
    }

    private boolean needsNoPass(Aggregate aggregate) {
        Path path = shape.scope().path(aggregate.path());
        return switch (aggregate.kind()) {
            case COUNT -> path.is(shape.scope().id());
            case MIN, MAX -> !path.many();
            case SUM, AVG -> false;
        };
    }

    /** Answers a count or an extreme as a query of its own, which an index serves in O(log n). */
    private @Nullable Object withoutPass(Aggregate aggregate) {
        if (aggregate.kind() == Aggregate.Kind.COUNT) {
            return count();
        }
        String path = aggregate.path();
        Order order = aggregate.kind() == Aggregate.Kind.MIN ? Order.ascending(path) : Order.descending(path);
        Request first = new Request(request.criteria(), List.of(order.withNullsLast()), List.of(), null, 0, 1);
        List<List<@Nullable Object>> rows = new Execution(shape.scope(), first, run).select(List.of(path));
        return rows.isEmpty() ? null : rows.get(0).get(0);
    }

    private Plan plan() {
        if (request.distinct().isEmpty()) {
            return new Planner(run, shape, filter, ordering, request.reach()).plan();
        }
        Function<Hit, List<@Nullable Object>> values = valuesAt(request.distinct());
        return new Plan.Distinct(
                new Planner(run, shape, filter, ordering.behind(0), request.reach()).plan(), shape, values, ordering);
    }

    private Function<Hit, List<@Nullable Object>> valuesAt(List<String> names) {
        Path[] paths = new Path[names.size()];
        Arrays.setAll(
                paths, i -> shape.scope().path(names.get(i)).single("select").wantedBy(shape));
        return hit -> {
            Object[] values = new Object[paths.length];
            for (int i = 0; i < paths.length; i++) {
                values[i] = paths[i].value(hit);
            }
            return Arrays.asList(values);
        };
    }

    private void forEach(Consumer<Hit> action) {
        try (Hits hits = new Window(plan())) {
            for (Hit hit = hits.next(); hit != null; hit = hits.next()) {
                action.accept(hit);
            }
        }
    }

    private <P> void log(String verb, P plan, BiConsumer<P, Explanation> explain) {
        if (LOG.isLoggable(Level.DEBUG)) {
            String work = run.describeWork(readBefore);
            Explanation out = new Explanation(run);
            explain.accept(plan, out.step(verb + shape.type().name() + request + ": " + work));
            LOG.log(Level.DEBUG, out.toString());
        }
    }

    /** The entities of a plan between the request's skip and its limit. It reads nothing until it is asked, and each is {@link #fleeting()}. */
    private final class Window implements Hits {
        private final Plan plan;
        private @Nullable Hits source;
        private long left = request.limit();

        Window(Plan plan) {
            this.plan = plan;
        }

        @Override
        public @Nullable Hit next() {
            if (left == 0) {
                return null;
            }
            if (source == null) {
                source = plan.open(run, request.reach()).fleeting();
                source.skip(request.skip());
            }
            left--;
            return source.next();
        }

        @Override
        public void close() {
            left = 0;
            if (source != null) {
                source.close();
                source = null;
                log("", plan, (done, out) -> done.explain(out, request.reach()));
            }
        }
    }
}
