package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Direction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One key of a query's order. Its path must lead to a single value. A null is the least value unless moved. */
public final class Order {
    private final String path;
    private final boolean descending;
    private final boolean nullsFirst;
    private final boolean ignoreCase;

    Order(String path, boolean descending, boolean nullsFirst, boolean ignoreCase) {
        this.path = path;
        this.descending = descending;
        this.nullsFirst = nullsFirst;
        this.ignoreCase = ignoreCase;
    }

    public static Order ascending(String path) {
        return new Order(path, false, true, false);
    }

    public static Order descending(String path) {
        return new Order(path, true, false, false);
    }

    public Order withNullsFirst() {
        return new Order(path, descending, true, ignoreCase);
    }

    public Order withNullsLast() {
        return new Order(path, descending, false, ignoreCase);
    }

    public Order ignoringCase() {
        return new Order(path, descending, nullsFirst, true);
    }

    /** Returns the exact opposite, in which the nulls change ends too. */
    public Order reversed() {
        return new Order(path, !descending, !nullsFirst, ignoreCase);
    }

    public String path() {
        return path;
    }

    public boolean descending() {
        return descending;
    }

    public boolean nullsFirst() {
        return nullsFirst;
    }

    public boolean ignoreCase() {
        return ignoreCase;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Order that
                && path.equals(that.path)
                && descending == that.descending
                && nullsFirst == that.nullsFirst
                && ignoreCase == that.ignoreCase;
    }

    @Override
    public int hashCode() {
        return Objects.hash(path, descending, nullsFirst, ignoreCase);
    }

    @Override
    public String toString() {
        return new Direction(descending, nullsFirst, ignoreCase).describe(path);
    }
}
