package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A way to give the entities of a query in its order. */
public sealed interface Plan permits Plan.Sorted, Plan.Walk, Plan.Distinct, IndexOrder {
    /**
     * Starts finding the entities.
     *
     * @param keep the most that will be skipped and taken
     */
    Hits open(QueryContext run, long keep);

    void explain(Explanation out, long keep);

    /** Takes entities as an access finds them, and sorts them unless they come in order. */
    record Sorted(Access access, Ordering ordering) implements Plan {
        @Override
        public Hits open(QueryContext run, long keep) {
            return ordering.keys().isEmpty()
                    ? access.byId(run, ordering, keep)
                    : ordering.sort(access.unordered(run), keep);
        }

        @Override
        public void explain(Explanation out, long keep) {
            boolean inOrder = ordering.keys().isEmpty() && access.streamsById();
            String sort = keep == Hits.UNLIMITED ? "sort by " : "top " + keep + " by ";
            access.explain(inOrder ? out : out.step(sort + ordering));
        }
    }

    /** Keeps the first entity for each combination of values. Which is first is known only from the very start. */
    record Distinct(Plan fromStart, WantedSlots shape, Function<Hit, List<@Nullable Object>> values, Ordering ordering)
            implements Plan {
        @Override
        public Hits open(QueryContext run, long keep) {
            Hits all = fromStart.open(run, keep);
            return Hits.from(run.scratch()
                            .distinct(all, new Hit.ById(run, shape), values, ValueForm.LIST, Values::compare))
                    .keeping(ordering::isBehindPosition);
        }

        @Override
        public void explain(Explanation out, long keep) {
            fromStart.explain(out.step("distinct"), keep);
        }
    }

    /**
     * Goes through candidates that are in order already, and stops as soon as enough have passed the filter. That is
     * a bet that the matches are spread evenly. If they are not, the fallback takes over where the walk has got to.
     *
     * @param patience how many candidates cost as much as the fallback does
     */
    record Walk(
            Plan candidates,
            Filter filter,
            long patience,
            @Nullable Plan fallback) implements Plan {
        @Override
        public Hits open(QueryContext run, long keep) {
            return new Hits() {
                private Hits source = candidates.open(run, Hits.UNLIMITED);
                private boolean walking = true;
                private long seen;
                private long given;

                @Override
                public @Nullable Hit next() {
                    while (walking) {
                        if (fallback != null && seen++ >= patience) {
                            walking = false;
                            source.close();
                            source = fallback.open(run, keep);
                            source.skip(given);
                        } else {
                            Hit hit = source.next();
                            if (hit == null || filter.matches(hit)) {
                                given++;
                                return hit;
                            }
                        }
                    }
                    return source.next();
                }

                @Override
                public void close() {
                    source.close();
                }
            };
        }

        @Override
        public void explain(Explanation out, long keep) {
            candidates.explain(out.step("filter " + filter), Hits.UNLIMITED);
            if (fallback != null) {
                fallback.explain(out.step("or, after " + patience + " rows"), keep);
            }
        }
    }
}
