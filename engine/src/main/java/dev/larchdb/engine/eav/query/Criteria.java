package dev.larchdb.engine.eav.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Says which entities a query selects. Criteria are immutable, and can be kept and combined freely.
 *
 * <pre>{@code
 * where("album.artist.name").is("Nina Simone").and(where("milliseconds").atLeast(300_000))
 * }</pre>
 *
 * <p>Nulls follow SQL: neither a comparison nor its negation matches a missing value. A path through a collection or
 * a to-many link asks for some member that matches, and its negation for none.
 *
 * <p>Cases may be added.
 */
public sealed interface Criteria {
    /** Starts a condition on a property, or on a path of properties joined by dots. */
    static Where where(String path) {
        return new Where(Objects.requireNonNull(path, "A condition needs a path."), false);
    }

    /** Returns the criteria that every entity meets, from which a dynamic filter can start. */
    static Criteria all() {
        return new And(List.of());
    }

    /** Returns the criteria that no entity meets. */
    static Criteria none() {
        return new Or(List.of());
    }

    default Criteria and(Criteria other) {
        List<Criteria> parts = new ArrayList<>(this instanceof And own ? own.parts() : List.of(this));
        parts.addAll(other instanceof And others ? others.parts() : List.of(other));
        return parts.size() == 1 ? parts.get(0) : new And(parts);
    }

    default Criteria or(Criteria other) {
        List<Criteria> parts = new ArrayList<>(this instanceof Or own ? own.parts() : List.of(this));
        parts.addAll(other instanceof Or others ? others.parts() : List.of(other));
        return parts.size() == 1 ? parts.get(0) : new Or(parts);
    }

    default Criteria negate() {
        return this instanceof Not not ? not.criteria() : new Not(this);
    }

    /** A test of the value at a path. {@link Where} builds these. */
    record Condition(String path, Operator operator, List<@Nullable Object> arguments, boolean ignoreCase)
            implements Criteria {
        public Condition {
            operator.checkCount(path, arguments.size());
            arguments = Collections.unmodifiableList(new ArrayList<>(arguments));
        }

        @Override
        public String toString() {
            return path + " " + operator.describe(arguments) + (ignoreCase ? " ignoring case" : "");
        }
    }

    /** Asks for one entity at the end of a path of links that meets all of the criteria, whose paths start there. */
    record Some(String path, Criteria criteria) implements Criteria {
        @Override
        public String toString() {
            return "some " + path + " (" + criteria + ")";
        }
    }

    record And(List<Criteria> parts) implements Criteria {
        public And {
            parts = List.copyOf(parts);
        }

        @Override
        public String toString() {
            return parts.isEmpty() ? "all" : join(parts, " and ");
        }
    }

    record Or(List<Criteria> parts) implements Criteria {
        public Or {
            parts = List.copyOf(parts);
        }

        @Override
        public String toString() {
            return parts.isEmpty() ? "none" : join(parts, " or ");
        }
    }

    record Not(Criteria criteria) implements Criteria {
        @Override
        public String toString() {
            return "not (" + criteria + ")";
        }
    }

    private static String join(List<Criteria> parts, String word) {
        return parts.stream().map(Criteria::toString).collect(Collectors.joining(word, "(", ")"));
    }
}
