package dev.larchdb.engine.eav.query;

/** One key of a query's order. Its path must lead to a single value. A null is the least value unless moved. */
public record Order(String path, boolean descending, boolean nullsFirst, boolean ignoreCase) {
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

    @Override
    public String toString() {
        String nulls = nullsFirst != descending ? "" : nullsFirst ? " nulls first" : " nulls last";
        return path + (descending ? " descending" : "") + nulls + (ignoreCase ? " ignoring case" : "");
    }
}
