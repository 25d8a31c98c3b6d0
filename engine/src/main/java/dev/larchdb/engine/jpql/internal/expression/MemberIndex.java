package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The index of a joined member, in a list whose order a second link keeps. */
public record MemberIndex(Alias member, Plural.Linked order) implements Expression {
    @Override
    public @Nullable Object evaluate(Frame frame) {
        Object id = frame.value(member);
        List<Integer> places = id == null ? List.of() : order.placesOf(frame, id);
        return places.isEmpty() ? null : places.get(0);
    }

    @Override
    public Term term() {
        return PlainTerm.INT;
    }

    @Override
    public List<Expression> operands() {
        return List.of(Column.of(member), order.holder());
    }

    @Override
    public String toString() {
        return "index(" + member + ")";
    }
}
