package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One loop of a join.
 *
 * @param on what a row of a left join must meet; if none does, the source is missing for one row
 * @param checks what the rows must meet once this source has joined
 */
record Level(Alias source, Way way, boolean optional, List<Expression> on, List<Expression> checks) {
    static boolean allHold(List<Expression> conditions, Frame frame) {
        for (int i = 0; i < conditions.size(); i++) {
            if (!conditions.get(i).holds(frame)) {
                return false;
            }
        }
        return true;
    }

    static Explanation explainChecks(List<Expression> checks, Explanation out) {
        return checks.isEmpty()
                ? out
                : out.step("filter " + checks.stream().map(Object::toString).collect(Collectors.joining(" and ")));
    }

    JoinedRows open(Frame frame) {
        JoinedRows rows = way.open(frame);
        if (!optional && checks.isEmpty()) {
            return rows;
        }
        return new JoinedRows() {
            private boolean mayBeMissing = optional;
            private boolean ended;

            @Override
            public boolean advance() {
                while (!ended && rows.advance()) {
                    if (allHold(on, frame)) {
                        mayBeMissing = false;
                        if (allHold(checks, frame)) {
                            return true;
                        }
                    }
                }
                ended = true;
                if (!mayBeMissing) {
                    return false;
                }
                mayBeMissing = false;
                frame.set(source, null, null);
                return allHold(checks, frame);
            }

            @Override
            public void close() {
                rows.close();
            }
        };
    }

    void explain(Explanation out) {
        Explanation below = explainChecks(checks, out);
        way.explain(explainChecks(on, below.step((optional ? "left join " : "") + source + " from")));
    }
}
