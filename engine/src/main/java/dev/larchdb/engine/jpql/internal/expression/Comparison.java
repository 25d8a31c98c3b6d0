package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Two values compared. Numbers compare by value, texts by code point, and entities by id. */
public record Comparison(Relop relop, Expression left, Expression right) implements Condition {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        Object one = left.evaluate(frame);
        return one == null ? null : test(relop, one, right.evaluate(frame));
    }

    /** Values of different kinds, which only an attribute of any type has, are unequal and have no order. */
    static @Nullable Boolean test(Relop relop, @Nullable Object one, @Nullable Object other) {
        if (one == null || other == null) {
            return null;
        } else if (one.getClass() != other.getClass() && !Values.areAlike(one, other)) {
            return relop.needsOrder() ? null : relop == Relop.NOT_EQUAL;
        }
        return relop.holds(Values.compare(one, other));
    }

    /** Returns the same comparison with its sides swapped. */
    public Comparison mirrored() {
        return new Comparison(relop.mirrored(), /* left= */ right, /* right= */ left);
    }

    @Override
    public List<Expression> operands() {
        return List.of(left, right);
    }

    @Override
    public long sources() {
        return left.sources() | right.sources();
    }

    @Override
    public String toString() {
        return left + " " + relop + " " + right;
    }
}
