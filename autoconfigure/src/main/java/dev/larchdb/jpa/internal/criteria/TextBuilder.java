package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.CriteriaExpression.call;

import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.TemporalField;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;

/** The builder's functions of texts and dates. */
abstract class TextBuilder extends NumberBuilder {
    @Override
    public Expression<String> toString(Expression<Character> character) {
        return character.cast(String.class);
    }

    @Override
    public Expression<String> concat(List<Expression<String>> parts) {
        return parts.isEmpty() ? literal("") : call(String.class, "concat", parts.toArray());
    }

    @Override
    public Expression<String> concat(Expression<String> x, Expression<String> y) {
        return call(String.class, "concat", x, y);
    }

    @Override
    public Expression<String> concat(Expression<String> x, String y) {
        return call(String.class, "concat", x, y);
    }

    @Override
    public Expression<String> concat(String x, Expression<String> y) {
        return call(String.class, "concat", x, y);
    }

    @Override
    public Expression<String> substring(Expression<String> x, Expression<Integer> from) {
        return call(String.class, "substring", x, from);
    }

    @Override
    public Expression<String> substring(Expression<String> x, Expression<Integer> from, Expression<Integer> length) {
        return call(String.class, "substring", x, from, length);
    }

    @Override
    public Expression<String> left(Expression<String> x, Expression<Integer> length) {
        return call(String.class, "left", x, length);
    }

    @Override
    public Expression<String> right(Expression<String> x, Expression<Integer> length) {
        return call(String.class, "right", x, length);
    }

    @Override
    public Expression<String> substring(Expression<String> x, int from) {
        return call(String.class, "substring", x, from);
    }

    @Override
    public Expression<String> substring(Expression<String> x, int from, int length) {
        return call(String.class, "substring", x, from, length);
    }

    @Override
    public Expression<String> left(Expression<String> x, int length) {
        return call(String.class, "left", x, length);
    }

    @Override
    public Expression<String> right(Expression<String> x, int length) {
        return call(String.class, "right", x, length);
    }

    @Override
    public Expression<String> trim(Expression<String> x) {
        return trim(Trimspec.BOTH, x);
    }

    @Override
    public Expression<String> trim(Trimspec side, Expression<String> x) {
        return trim(side, ' ', x);
    }

    @Override
    public Expression<String> trim(Expression<Character> character, Expression<String> x) {
        return trim(Trimspec.BOTH, character, x);
    }

    @Override
    public Expression<String> trim(Trimspec side, Expression<Character> character, Expression<String> x) {
        return call(
                String.class,
                "trim",
                x,
                character,
                CriteriaExpression.word(side.name().toLowerCase(Locale.ROOT)));
    }

    @Override
    public Expression<String> trim(char character, Expression<String> x) {
        return trim(Trimspec.BOTH, character, x);
    }

    @Override
    public Expression<String> trim(Trimspec side, char character, Expression<String> x) {
        return trim(side, literal(character), x);
    }

    @Override
    public Expression<String> lower(Expression<String> x) {
        return call(String.class, "lower", x);
    }

    @Override
    public Expression<String> upper(Expression<String> x) {
        return call(String.class, "upper", x);
    }

    @Override
    public Expression<Integer> length(Expression<String> x) {
        return call(Integer.class, "length", x);
    }

    @Override
    public Expression<String> replace(Expression<String> x, Expression<String> old, Expression<String> replacement) {
        return call(String.class, "replace", x, old, replacement);
    }

    @Override
    public Expression<String> replace(Expression<String> x, Expression<String> old, String replacement) {
        return call(String.class, "replace", x, old, replacement);
    }

    @Override
    public Expression<String> replace(Expression<String> x, String old, Expression<String> replacement) {
        return call(String.class, "replace", x, old, replacement);
    }

    @Override
    public Expression<String> replace(Expression<String> x, String old, String replacement) {
        return call(String.class, "replace", x, old, replacement);
    }

    @Override
    public Expression<Integer> locate(Expression<String> x, Expression<String> sought) {
        return call(Integer.class, "locate", sought, x);
    }

    @Override
    public Expression<Integer> locate(Expression<String> x, Expression<String> sought, Expression<Integer> from) {
        return call(Integer.class, "locate", sought, x, from);
    }

    @Override
    public Expression<Integer> locate(Expression<String> x, String sought) {
        return call(Integer.class, "locate", sought, x);
    }

    @Override
    public Expression<Integer> locate(Expression<String> x, String sought, int from) {
        return call(Integer.class, "locate", sought, x, from);
    }

    @Override
    public Expression<java.sql.Date> currentDate() {
        return call(java.sql.Date.class, "current_date");
    }

    @Override
    public Expression<java.sql.Timestamp> currentTimestamp() {
        return call(java.sql.Timestamp.class, "current_timestamp");
    }

    @Override
    public Expression<java.sql.Time> currentTime() {
        return call(java.sql.Time.class, "current_time");
    }

    @Override
    public Expression<LocalDate> localDate() {
        return call(LocalDate.class, "local_date");
    }

    @Override
    public Expression<LocalDateTime> localDateTime() {
        return call(LocalDateTime.class, "local_datetime");
    }

    @Override
    public Expression<LocalTime> localTime() {
        return call(LocalTime.class, "local_time");
    }

    @Override
    public <N, T extends Temporal> Expression<N> extract(TemporalField<N, T> field, Expression<T> temporal) {
        String part = field.toString();
        Class<?> type = switch (part) {
            case "date" -> LocalDate.class;
            case "time" -> LocalTime.class;
            case "second" -> Double.class;
            default -> Integer.class;
        };
        return call(
                type, "extract", temporal, CriteriaExpression.word(type == Double.class ? "second of minute" : part));
    }
}
