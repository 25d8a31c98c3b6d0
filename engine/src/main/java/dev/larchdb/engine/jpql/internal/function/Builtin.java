package dev.larchdb.engine.jpql.internal.function;

import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A function of the language.
 *
 * @param operands what each operand must be; the last stands for all further ones too
 * @param signature gives the function for operands of some terms
 */
public record Builtin(int least, int most, List<Term> operands, Signature signature) {
    /** Chooses a result type and a body, or throws an {@link IllegalArgumentException} that says what is wrong. */
    public interface Signature {
        /**
         * Resolves a call.
         *
         * @param literals the value of each operand that is a literal, and null for the others
         */
        Resolved resolve(List<Term> operands, List<@Nullable Object> literals);
    }

    /**
     * The function for given operand types. A call with a null operand is null, and never reaches the body.
     *
     * @param body throws an {@link IllegalArgumentException} or an {@link ArithmeticException} for values that do not suit
     */
    public record Resolved(Term result, Function<Object[], @Nullable Object> body) {}

    /** Returns a function whose result type does not depend on its operands. */
    static Builtin of(Term result, int least, Function<Object[], @Nullable Object> body, Term... operands) {
        Resolved resolved = new Resolved(result, body);
        return new Builtin(least, operands.length, List.of(operands), (terms, literals) -> resolved);
    }

    public Term operand(int position) {
        return operands.get(Math.min(position, operands.size() - 1));
    }
}
