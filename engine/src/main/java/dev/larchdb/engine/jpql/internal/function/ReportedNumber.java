package dev.larchdb.engine.jpql.internal.function;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;

/**
 * The term of a number that is computed in one type and given to the caller in another. A database works out {@code price *
 * 1.1} in exact decimals, and Hibernate then reads it as the {@code Double} that JPQL prescribes.
 */
public record ReportedNumber(Scalar stored, Scalar reported) implements Term {
    /** Returns the term, which is a plain one if the types agree, or if either is no number. */
    public static Term of(ValueType stored, ValueType reported) {
        return stored != reported && Kind.of(stored) == Kind.NUMBER && Kind.of(reported) == Kind.NUMBER
                ? new ReportedNumber((Scalar) stored, (Scalar) reported)
                : new PlainTerm(stored);
    }

    /** Returns the type of any term's numbers as the caller gets them. */
    public static ValueType reportedOf(Term term) {
        return term instanceof ReportedNumber number ? number.reported : term.stored();
    }

    @Override
    public String name() {
        return reported.javaType().getSimpleName();
    }

    @Override
    public Object toStored(Object argument) {
        return new PlainTerm(stored).toStored(argument);
    }

    @Override
    public Object toResult(Object value) {
        try {
            return Arithmetic.convert(Arithmetic.number(value), reported);
        } catch (ArithmeticException e) {
            throw Excerpt.NONE.mistake("A result cannot be given: " + e.getMessage() + ".");
        }
    }
}
