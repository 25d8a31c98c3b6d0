package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.jpql.internal.expression.Frame;

/** How the rows of one source are found, once the sources before it stand at theirs. It serves one execution. */
interface Way {
    Way NOTHING = new Way() {
        @Override
        public JoinedRows open(Frame frame) {
            return () -> false;
        }

        @Override
        public void explain(Explanation out) {
            out.step("nothing");
        }
    };

    JoinedRows open(Frame frame);

    void explain(Explanation out);
}
