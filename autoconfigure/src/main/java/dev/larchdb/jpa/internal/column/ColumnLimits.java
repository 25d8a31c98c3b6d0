package dev.larchdb.jpa.internal.column;

import dev.larchdb.jpa.internal.error.ConstraintException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/**
 * What a column takes. Zero stands for no limit on the length or the precision, and a negative number for none on the scale.
 *
 * @param scale the digits after the point, to which a decimal is rounded
 * @param secondDigits likewise for the seconds of a time
 */
public record ColumnLimits(boolean nullable, int length, int precision, int scale, int secondDigits) {
    public static final ColumnLimits NONE = new ColumnLimits(true, 0, 0, -1, -1);

    public ColumnLimits(boolean nullable, int length, int precision, int scale) {
        this(nullable, length, precision, scale, -1);
    }

    /** Returns a stored value as the column would keep it, or refuses it. */
    public @Nullable Object fit(String where, @Nullable Object stored) {
        if (stored == null) {
            if (!nullable) {
                throw new ConstraintException(where + " is null, but its column is not nullable. Give it a value.");
            }
        } else if (stored instanceof String text) {
            requireLength(where, text.length(), "characters");
        } else if (stored instanceof byte[] bytes) {
            requireLength(where, bytes.length, "bytes");
        } else if (stored instanceof BigDecimal decimal) {
            return rounded(where, decimal);
        } else if (stored instanceof BigInteger whole) {
            return rounded(where, new BigDecimal(whole)).toBigInteger();
        } else if (secondDigits >= 0
                && secondDigits < 9
                && stored instanceof Temporal time
                && time.isSupported(ChronoField.NANO_OF_SECOND)) {
            int step = (int) Math.pow(10, 9 - secondDigits);
            int rest = time.get(ChronoField.NANO_OF_SECOND) % step;
            return time.plus(rest < step / 2 ? -rest : step - rest, ChronoUnit.NANOS);
        }
        return stored;
    }

    private void requireLength(String where, int actual, String unit) {
        if (length > 0 && actual > length) {
            throw new ConstraintException(where + " has " + actual + " " + unit + ", but its column takes " + length
                    + ". Shorten it, or raise the length of its @Column.");
        }
    }

    private BigDecimal rounded(String where, BigDecimal value) {
        int whole = precision - Math.max(0, scale);
        BigDecimal rounded = scale < 0 || tooLarge(value, whole) ? value : value.setScale(scale, RoundingMode.HALF_UP);
        if (tooLarge(rounded, whole)) {
            throw new ConstraintException(where + " is " + value + ", but its column takes " + whole
                    + " digits before the point. Raise the precision of its @Column.");
        }
        return rounded;
    }

    private boolean tooLarge(BigDecimal value, int wholeDigits) {
        return precision > 0 && value.signum() != 0 && (long) value.precision() - value.scale() > wholeDigits;
    }
}
