package dev.larchdb.jpa.internal.query;

import jakarta.persistence.Parameter;
import jakarta.persistence.TemporalType;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The arguments of one query. */
final class QueryArguments {
    private final QuerySignature signature;
    private final Map<String, @Nullable Object> held;
    private final Map<String, @Nullable Object> values;

    /** Creates the arguments. The values are those that a criteria query holds itself. */
    QueryArguments(QuerySignature signature, Map<String, @Nullable Object> held) {
        this.signature = signature;
        this.held = held;
        this.values = new HashMap<>(held);
    }

    QuerySignature signature() {
        return signature;
    }

    Map<String, @Nullable Object> held() {
        return held;
    }

    Set<Parameter<?>> parameters() {
        return signature.keys().keySet();
    }

    Parameter<?> named(String name) {
        for (Parameter<?> parameter : parameters()) {
            if (Objects.equals(name, parameter.getName()) && name != null) {
                return parameter;
            }
        }
        throw unknown(":" + name);
    }

    Parameter<?> at(int position) {
        for (Parameter<?> parameter : parameters()) {
            Integer own = parameter.getPosition();
            if (own != null && own == position) {
                return parameter;
            }
        }
        throw unknown("?" + position);
    }

    /** Returns a parameter as one of a type, unless it cannot take values of that. */
    @SuppressWarnings("unchecked") // It has been checked.
    static <T> Parameter<T> typed(Parameter<?> parameter, Class<T> type) {
        Class<?> own = parameter.getParameterType();
        if (own != Object.class && !ClassUtils.isAssignable(type, own)) {
            throw new IllegalArgumentException(
                    parameter + " takes a " + own.getName() + ", and no " + type.getName() + ".");
        }
        return (Parameter<T>) parameter;
    }

    void set(Parameter<?> parameter, @Nullable Object argument) {
        String key = keyOf(parameter);
        values.put(key, signature.accepted(key, argument));
    }

    boolean isBound(Parameter<?> parameter) {
        return values.containsKey(signature.keys().get(parameter));
    }

    @Nullable
    Object valueOf(Parameter<?> parameter) {
        String key = keyOf(parameter);
        if (!values.containsKey(key)) {
            throw new IllegalStateException("No argument has been given for " + parameter + ".");
        }
        return values.get(key);
    }

    /** Returns the arguments by their names in the statement's tree, all of which must have been given. */
    Function<String, @Nullable Object> complete() {
        if (values.size() < signature.slots().size()) {
            for (Parameter<?> parameter : parameters()) {
                if (!isBound(parameter)) {
                    throw new IllegalStateException(
                            "No argument was given for " + parameter + ". Give it with setParameter.");
                }
            }
        }
        return values::get;
    }

    /** Returns a date as the part of it that a temporal type names. */
    @SuppressWarnings({"deprecation", "JavaUtilDate"})
    static @Nullable Object temporal(@Nullable Object date, TemporalType type) {
        if (date == null || type == TemporalType.TIMESTAMP) {
            return date;
        }
        long millis = date instanceof Calendar calendar ? calendar.getTimeInMillis() : ((Date) date).getTime();
        LocalDateTime local = LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneId.systemDefault());
        return type == TemporalType.DATE
                ? java.sql.Date.valueOf(local.toLocalDate())
                : java.sql.Time.valueOf(local.toLocalTime());
    }

    /** Another query's parameter, or a program's own, stands for the one of its name or position. */
    private String keyOf(Parameter<?> parameter) {
        String key = signature.keys().get(parameter);
        if (key != null) {
            return key;
        } else if (parameter.getName() == null && parameter.getPosition() == null) {
            throw unknown(parameter.toString());
        }
        return keyOf(parameter.getName() != null ? named(parameter.getName()) : at(parameter.getPosition()));
    }

    private IllegalArgumentException unknown(String parameter) {
        return new IllegalArgumentException("The query has no parameter " + parameter + "."
                + (parameters().isEmpty()
                        ? ""
                        : " It has "
                                + parameters().stream().map(Object::toString).collect(Collectors.joining(", ")) + "."));
    }
}
