package dev.larchdb.engine.jpql.internal.expression;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Conditions of which all must hold, or any. */
public record Connective(boolean all, List<Expression> operands) implements Condition {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        boolean unknown = false;
        for (int i = 0; i < operands.size(); i++) {
            if (!(operands.get(i).evaluate(frame) instanceof Boolean truth)) {
                unknown = true;
            } else if (truth != all) {
                return truth;
            }
        }
        return unknown ? null : all;
    }

    @Override
    public String toString() {
        return operands.stream().map(Object::toString).collect(Collectors.joining(all ? " and " : " or ", "(", ")"));
    }
}
