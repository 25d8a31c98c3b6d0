package dev.larchdb.engine.eav.query;

import java.util.Locale;

/**
 * A figure over the values at a path. Missing values are left out, and without any value all but a count are null.
 * A count is a {@code Long}. A sum or an average is a {@code Double} for floating-point values and else a
 * {@code BigDecimal}: a sum is exact, and an average has up to 34 digits.
 */
public record Aggregate(Kind kind, String path) {
    /** What is computed. Constants may be added. */
    public enum Kind {
        COUNT,
        SUM,
        AVG,
        MIN,
        MAX
    }

    /** Counts entities. */
    public static Aggregate count() {
        return count(Query.ID);
    }

    /** Counts the values that are not missing. */
    public static Aggregate count(String path) {
        return new Aggregate(Kind.COUNT, path);
    }

    public static Aggregate sum(String path) {
        return new Aggregate(Kind.SUM, path);
    }

    public static Aggregate avg(String path) {
        return new Aggregate(Kind.AVG, path);
    }

    public static Aggregate min(String path) {
        return new Aggregate(Kind.MIN, path);
    }

    public static Aggregate max(String path) {
        return new Aggregate(Kind.MAX, path);
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + "(" + path + ")";
    }
}
