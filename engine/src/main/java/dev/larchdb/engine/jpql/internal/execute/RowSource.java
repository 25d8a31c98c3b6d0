package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.internal.spill.Feed;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A step of one execution that gives rows of stored values. A correlated subquery opens it again for each row. */
interface RowSource {
    Feed<@Nullable Object[]> open();

    void explain(Explanation out);

    /** Returns a step that works on this one's rows. */
    default RowSource then(Supplier<String> description, UnaryOperator<Feed<@Nullable Object[]>> work) {
        RowSource input = this;
        return new RowSource() {
            @Override
            public Feed<@Nullable Object[]> open() {
                return work.apply(input.open());
            }

            @Override
            public void explain(Explanation out) {
                input.explain(out.step(description.get()));
            }
        };
    }
}
