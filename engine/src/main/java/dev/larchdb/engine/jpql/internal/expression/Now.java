package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.vocabulary.Moments;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The present date or time, which is the same throughout one execution. */
public record Now(Term term) implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        return Moments.convert(frame.now(), (ValueType.Scalar) term.stored(), ZoneId.systemDefault());
    }

    @Override
    public String toString() {
        return "now";
    }
}
