package dev.larchdb.engine.eav.query.internal.filter;

import dev.larchdb.engine.eav.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** The values between two bounds, where a null bound is no bound. */
public record Interval(
        @Nullable Object low, boolean withLow, @Nullable Object high, boolean withHigh) {
    static final Interval ALL = new Interval(null, false, null, false);

    public static Interval point(Object value) {
        return new Interval(value, true, value, true);
    }

    /** Returns the values between two arguments, each null for no bound; or null if there can be none. */
    public static @Nullable Interval between(
            @Nullable Operand from, boolean withFrom, @Nullable Operand to, boolean withTo) {
        if ((from != null && from.value() == null && from.side() > 0)
                || (to != null && to.value() == null && to.side() < 0)) {
            return null;
        }
        Object low = from == null ? null : from.value();
        Object high = to == null ? null : to.value();
        boolean withLow = from != null && (from.side() == 0 ? withFrom : from.side() < 0);
        boolean withHigh = to != null && (to.side() == 0 ? withTo : to.side() > 0);
        int order = low == null || high == null ? -1 : Values.compare(low, high);
        if (order == 0 && low != null) {
            return withLow && withHigh ? point(low) : null;
        }
        return order < 0 ? new Interval(low, withLow, high, withHigh) : null;
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean isPoint() {
        return low != null && low == high;
    }

    /** Returns a negative number for a value below the interval, zero for one in it, and else a positive one. */
    int locate(Object value) {
        if (low != null) {
            int order = Values.compare(value, low);
            if (isPoint()) {
                return order;
            }
            if (order < 0 || (order == 0 && !withLow)) {
                return -1;
            }
        }
        int order = high == null ? -1 : Values.compare(value, high);
        return order > 0 || (order == 0 && !withHigh) ? 1 : 0;
    }
}
