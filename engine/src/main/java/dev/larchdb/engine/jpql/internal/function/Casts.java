package dev.larchdb.engine.jpql.internal.function;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.syntax.Suggestion;
import dev.larchdb.engine.jpql.internal.vocabulary.JdbcDateTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Kind;
import dev.larchdb.engine.jpql.internal.vocabulary.Moments;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** {@code cast}, to the types of JPQL and to the other simple Java types. */
public final class Casts {
    static final Builtin CAST = new Builtin(2, 4, List.of(PlainTerm.UNKNOWN), Casts::resolve);

    private static final Map<String, Term> TYPES = new TreeMap<>();

    static {
        for (Scalar type : Scalar.values()) {
            if (type != Scalar.ANY && type != Scalar.BYTES) {
                TYPES.put(type.javaType().getSimpleName().toLowerCase(Locale.ROOT), new PlainTerm(type));
            }
        }
        TYPES.put("int", PlainTerm.INT);
        TYPES.put("text", PlainTerm.STRING);
        TYPES.put("char", PlainTerm.STRING);
        TYPES.put("character", PlainTerm.STRING);
        TYPES.put("date", new JdbcDateTerm(Scalar.DATE));
        TYPES.put("time", new JdbcDateTerm(Scalar.TIME));
        TYPES.put("timestamp", new JdbcDateTerm(Scalar.DATE_TIME));
    }

    private Casts() {}

    /** Returns the term of a type's name in lower case. */
    public static @Nullable Term type(String name) {
        return TYPES.get(name.replace("_", ""));
    }

    /** Converts a value, or throws an {@link IllegalArgumentException} or an {@link ArithmeticException}. */
    public static Object convert(Object value, Scalar type, ZoneId zoneOfInstants) {
        if (type.javaType().isInstance(value)) {
            return value;
        }
        try {
            return switch (Kind.of(type)) {
                case TEXT -> text(value);
                case NUMBER -> Arithmetic.convert(number(value), type);
                case TRUTH -> truth(value);
                case MOMENT, TIME_OF_DAY ->
                    moment(value instanceof String text ? Moments.parse(text) : value, type, zoneOfInstants);
                default -> new PlainTerm(type).toStored(value);
            };
        } catch (NumberFormatException | DateTimeException e) {
            throw new IllegalArgumentException(
                    Display.value(value) + " is no " + type.javaType().getSimpleName(), e);
        }
    }

    static String text(Object value) {
        if (value instanceof BigDecimal number) {
            return Arithmetic.decimal(number).toPlainString();
        } else if (value instanceof LocalDateTime moment) {
            return moment.toLocalDate() + " " + text(moment.toLocalTime());
        }
        return value instanceof LocalTime time ? DateTimeFormatter.ISO_LOCAL_TIME.format(time) : value.toString();
    }

    static Object moment(Object value, Scalar type, ZoneId zoneOfInstants) {
        Object converted = Moments.convert(value, type, zoneOfInstants);
        if (converted == null) {
            throw new IllegalArgumentException(
                    Display.value(value) + " is no " + type.javaType().getSimpleName());
        }
        return converted;
    }

    static void requireSimple(Term term) {
        Kind kind = Kind.of(term);
        if (kind == Kind.EMBEDDED || kind == Kind.COLLECTION || kind == Kind.ENTITY || term.stored() == Scalar.BYTES) {
            throw new IllegalArgumentException(
                    "A value of the type " + term.name() + " cannot be converted. Name one of its attributes.");
        }
    }

    private static Builtin.Resolved resolve(List<Term> operands, List<@Nullable Object> literals) {
        String name = String.valueOf(literals.get(1));
        Term target = type(name);
        if (target == null) {
            throw new IllegalArgumentException(
                    "There is no cast to \"" + name + "\"." + Suggestion.among(name, TYPES.keySet()));
        }
        requireSimple(operands.get(0));
        Scalar type = (Scalar) target.stored();
        ZoneId zone = operands.get(0).zone();
        return new Builtin.Resolved(target, values -> sized(convert(values[0], type, zone), values));
    }

    /** Applies the length of {@code String(n)}, or the scale of {@code BigDecimal(p, s)}. */
    private static Object sized(Object value, Object[] operands) {
        if (value instanceof String text && operands.length > 2) {
            return text.substring(0, (int)
                    Math.min(text.length(), Arithmetic.number(operands[2]).doubleValue()));
        } else if (value instanceof BigDecimal number && operands.length > 2) {
            double scale = operands.length > 3 ? Arithmetic.number(operands[3]).doubleValue() : 0;
            return Arithmetic.decimal(number)
                    .setScale((int) Math.min(scale, Arithmetic.MAX_DIGITS), RoundingMode.HALF_UP);
        }
        return value;
    }

    private static Number number(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        return value instanceof String text
                ? Arithmetic.decimal(new BigDecimal(text.strip()))
                : Arithmetic.number(value);
    }

    private static Boolean truth(Object value) {
        if (value instanceof Number number) {
            return Numbers.compare(number, 0) != 0;
        }
        return switch (text(value).strip().toLowerCase(Locale.ROOT)) {
            case "true", "t", "y" -> true;
            case "false", "f", "n" -> false;
            default -> throw new IllegalArgumentException(Display.value(value) + " is neither true nor false");
        };
    }
}
