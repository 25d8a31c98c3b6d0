package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.jpql.internal.expression.Application;
import dev.larchdb.engine.jpql.internal.expression.Choice;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.function.Arithmetic;
import dev.larchdb.engine.jpql.internal.function.ReportedNumber;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.Moments;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.SubtypeTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.math.BigDecimal;
import java.util.List;

/** The rules for which types go together. */
final class Typing {
    private Typing() {}

    /** Returns the term that holds the values of both, or throws if they cannot be compared. */
    static Term common(Term one, Term other, Excerpt at) {
        Kind a = Kind.of(one);
        Kind b = Kind.of(other);
        if (one.equals(other) || b == Kind.UNKNOWN) {
            return one;
        } else if (a == Kind.UNKNOWN) {
            return other;
        } else if (one instanceof EntityTerm x && other instanceof EntityTerm y) {
            if (x.root().equals(y.root())) {
                return x.isA(y) ? y : y.isA(x) ? x : x.root();
            }
        } else if (a == b && (one instanceof SubtypeTerm) == (other instanceof SubtypeTerm)) {
            if (one.stored().equals(other.stored()) && !(other instanceof ReportedNumber)) {
                return one;
            } else if (a == Kind.NUMBER) {
                return Arithmetic.wider(one, other);
            } else if (a.isTemporal()) {
                return Moments.common((ValueType.Scalar) one.stored(), (ValueType.Scalar) other.stored())
                                == one.stored()
                        ? one
                        : other;
            } else if (a != Kind.OTHER) {
                return a == Kind.TEXT ? PlainTerm.STRING : one;
            }
        }
        String advice = a == Kind.ENTITY || b == Kind.ENTITY ? " To compare an entity with a value, name its id." : "";
        throw at.mistake("The types " + one.name() + " and " + other.name() + " do not go together here." + advice);
    }

    /** Makes a value comparable with others of a term. Numbers are so already. */
    static Expression comparable(Expression value, Term common, Excerpt at) {
        return Kind.of(common).isTemporal() && Kind.of(value.term()).isTemporal()
                ? Application.widened(value, common, at)
                : value;
    }

    /** Makes a value one of a term, where it stands beside others in one result. */
    static Expression as(Expression value, Term common, Excerpt at) {
        return Kind.of(common) == Kind.NUMBER ? Application.widened(value, common, at) : comparable(value, common, at);
    }

    static List<Expression> allAs(List<Expression> values, Term common, Excerpt at) {
        return values.stream().map(value -> as(value, common, at)).toList();
    }

    /** Makes decimals of the literals that have a fraction, as SQL does, unless a binary fraction stands beside them. */
    static List<Expression> withExactLiterals(List<Expression> values) {
        if (values.stream().anyMatch(value -> isBinary(value.term()) && !(value instanceof Constant))) {
            return values;
        }
        return values.stream()
                .map(value -> value instanceof Constant constant
                                && constant.value() instanceof Number number
                                && isBinary(value.term())
                                && Numbers.isFinite(number)
                        ? new Constant(
                                new BigDecimal(number.toString()),
                                ReportedNumber.of(
                                        ValueType.Scalar.DECIMAL, value.term().stored()))
                        : value)
                .toList();
    }

    /**
     * Returns the term of a choice among values. Hibernate gives a number the type of the leading value. So does this, unless
     * that is whole and would round the others.
     */
    static Term ledBy(Term leader, Term common) {
        ValueType led = ReportedNumber.reportedOf(leader);
        boolean rounds = Arithmetic.isWhole(led) && !Arithmetic.isWhole(common.stored());
        return Kind.of(common) != Kind.NUMBER
                        || Kind.of(leader) != Kind.NUMBER
                        || rounds
                        || led == ReportedNumber.reportedOf(common)
                ? common
                : ReportedNumber.of(common.stored(), led);
    }

    /** Returns the term of a value that is a whole item of a select clause. */
    static Term ofResult(Expression value) {
        return value instanceof Choice choice && choice.attribute() != null
                ? ledBy(choice.attribute(), value.term())
                : value.term();
    }

    private static boolean isBinary(Term term) {
        return term.stored() == ValueType.Scalar.FLOAT || term.stored() == ValueType.Scalar.DOUBLE;
    }

    static Expression require(Kind wanted, Expression value, Excerpt at) {
        Kind kind = value.term() instanceof SubtypeTerm ? Kind.OTHER : Kind.of(value.term());
        if (kind != wanted && kind != Kind.UNKNOWN) {
            throw at.mistake(
                    "\"" + at + "\" is of the type " + value.term().name() + ", and " + wanted + " is needed here.");
        }
        return value;
    }

    static void requireOrder(Term term, Excerpt at) {
        Kind kind = Kind.of(term);
        if (kind == Kind.EMBEDDED || kind == Kind.COLLECTION) {
            throw at.mistake("\"" + at + "\" has parts, and so no order. Name one of its parts.");
        }
    }
}
