package dev.larchdb.engine.eav.internal.value;

import org.jspecify.annotations.Nullable;

/** Which way one key of an order runs. */
public record Direction(boolean descending, boolean nullsFirst, boolean ignoreCase) {
    /** Compares two values, which have been folded if case is ignored. */
    public int compare(@Nullable Object a, @Nullable Object b) {
        if ((a == null) != (b == null)) {
            return (a == null) == nullsFirst ? -1 : 1;
        }
        return descending ? Values.compare(b, a) : Values.compare(a, b);
    }

    public String describe(Object key) {
        String nulls = nullsFirst != descending ? "" : nullsFirst ? " nulls first" : " nulls last";
        return key + (descending ? " descending" : "") + nulls + (ignoreCase ? " ignoring case" : "");
    }
}
