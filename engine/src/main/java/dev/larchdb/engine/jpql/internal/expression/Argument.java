package dev.larchdb.engine.jpql.internal.expression;

import dev.larchdb.engine.jpql.internal.function.Arithmetic;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One use of a parameter. Each use converts the argument to the term that it meets there.
 *
 * @param number the place of the converted value in a {@link Frame}
 */
public record Argument(int number, String parameter, Use use, Term term, Excerpt at) implements Expression {
    public enum Use {
        VALUE,
        /** In the list of an {@code in}, where it may be a collection. It evaluates to a list. */
        LIST,
        /** Only tested for null, so it may be of any type. */
        PRESENCE
    }

    @Override
    public @Nullable Object evaluate(Frame frame) {
        return frame.argument(number);
    }

    /** Returns the stored form of what the caller gave. */
    public @Nullable Object convert(@Nullable Object given, Vocabulary vocabulary) {
        if (use != Use.LIST) {
            return given == null ? null : use == Use.PRESENCE ? true : one(given, vocabulary);
        }
        List<@Nullable Object> values = new ArrayList<>();
        for (Object element : elements(given)) {
            values.add(element == null ? null : one(element, vocabulary));
        }
        return values;
    }

    @Override
    public String toString() {
        return (Character.isDigit(parameter.charAt(0)) ? "?" : ":") + parameter;
    }

    private Object one(Object given, Vocabulary vocabulary) {
        try {
            return Arithmetic.adapted(
                    (term.equals(PlainTerm.UNKNOWN) ? vocabulary.termOf(given) : term).toStored(given), term.stored());
        } catch (IllegalArgumentException e) {
            String problem = String.valueOf(e.getMessage());
            String advice = given instanceof Collection && use == Use.VALUE
                    ? " To test against many values, write \"in " + this + "\"."
                    : "";
            throw at.mistake("The argument for " + this + " does not suit: " + problem
                    + (problem.endsWith(".") ? "" : ".") + advice);
        }
    }

    private Iterable<?> elements(@Nullable Object given) {
        if (given instanceof Iterable<?> all && !(given instanceof java.nio.file.Path)) {
            return all;
        } else if (given == null
                || !given.getClass().isArray()
                || (given instanceof byte[] && Kind.of(term) != Kind.NUMBER)) {
            return Collections.singletonList(given);
        }
        return IntStream.range(0, java.lang.reflect.Array.getLength(given))
                .mapToObj(i -> java.lang.reflect.Array.get(given, i))
                .toList();
    }
}
