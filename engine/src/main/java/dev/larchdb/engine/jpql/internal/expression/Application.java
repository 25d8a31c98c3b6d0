package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.function.Arithmetic;
import dev.larchdb.engine.jpql.internal.function.Builtin;
import dev.larchdb.engine.jpql.internal.function.Casts;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A function or an operator with its operands. It is null if any of them is. */
public record Application(String function, Builtin.Resolved resolved, List<Expression> operands, Excerpt at)
        implements Expression {
    /** Returns a number or a date in a wider type. */
    public static Expression widened(Expression value, Term term, Excerpt at) {
        if (value.term().stored().equals(term.stored()) || !(term.stored() instanceof ValueType.Scalar type)) {
            return value;
        }
        Function<Object[], @Nullable Object> body = Kind.of(term).isTemporal()
                ? operands -> Casts.convert(operands[0], type, ZoneId.systemDefault())
                : operands -> Arithmetic.adapted(operands[0], type);
        return new Application(term.name(), new Builtin.Resolved(term, body), List.of(value), at);
    }

    @Override
    public @Nullable Object evaluate(Frame frame) {
        Object[] values = new Object[operands.size()];
        for (int i = 0; i < values.length; i++) {
            Object value = operands.get(i).evaluate(frame);
            if (value == null) {
                return null;
            }
            values[i] = value;
        }
        try {
            return resolved.body().apply(values);
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
            throw at.mistake("Cannot compute " + this + ", because " + e.getMessage() + ".");
        }
    }

    @Override
    public Term term() {
        return resolved.result();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Application that && function.equals(that.function) && operands.equals(that.operands);
    }

    @Override
    public int hashCode() {
        return function.hashCode();
    }

    @Override
    public String toString() {
        boolean named = Character.isLetter(function.charAt(0));
        return operands.stream()
                .map(Object::toString)
                .collect(Collectors.joining(named ? ", " : " " + function + " ", named ? function + "(" : "(", ")"));
    }
}
