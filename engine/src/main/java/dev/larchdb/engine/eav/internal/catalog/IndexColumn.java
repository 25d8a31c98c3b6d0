package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.internal.value.CaseFolding;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.EnumCodec;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.internal.value.ScalarCodec;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Digests;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One column of an index. Values that compare equal get the same bytes, and bytes sort as the values do.
 *
 * <p>The exception is a column of any type, where a double sorts by its exact value and not as it prints. Queries
 * therefore use no such index for numbers.
 *
 * <p>Bytes past the {@link #limit()} are replaced by a hash of the whole. That keeps a look-up of one long value
 * narrow, but leaves values with the same start in no order.
 */
public final class IndexColumn {
    private static final int HASH_BYTES = 8;

    private final IndexDefinition.Column definition;
    private final ValuePath path;
    private final Codec codec;
    private final int limit;
    private final boolean folds;

    IndexColumn(ValuePath path, IndexDefinition.Column definition, int limit) {
        this.definition = definition;
        this.path = path;
        this.codec = path.leaf();
        this.limit = limit;
        this.folds = definition.ignoreCase()
                && (type() == Scalar.STRING || type() == Scalar.ANY || codec instanceof EnumCodec);
    }

    public String path() {
        return definition.path();
    }

    public ValuePath valuePath() {
        return path;
    }

    public boolean ignoreCase() {
        return definition.ignoreCase();
    }

    public boolean multiValued() {
        return path.multiValued();
    }

    public ValueType type() {
        return codec.type();
    }

    public int limit() {
        return limit;
    }

    /** Appends a value as entries have it, and tells whether it is whole. If not, a match must be checked. */
    public boolean append(KeyWriter key, @Nullable Object value) {
        int start = key.length();
        appendWhole(key, value);
        if (key.length() - start <= limit) {
            return true;
        }
        byte[] hash = Digests.of(Arrays.copyOfRange(key.buffer(), start, key.length()));
        key.truncate(start + limit).raw(hash, 0, HASH_BYTES);
        return false;
    }

    /** Appends the bound of a range, and tells whether it is whole. If not, entries that start so must be checked. */
    public boolean appendBound(KeyWriter key, Object value) {
        int start = key.length();
        appendWhole(key, value);
        return cut(key, start);
    }

    /** Appends what the entries of all texts with this start begin with, and tells whether it is whole. */
    public boolean appendStart(KeyWriter key, String text) {
        int start = key.length();
        key.stringStart(folds ? CaseFolding.fold(text) : text);
        return cut(key, start);
    }

    /** Returns where this column ends in an entry, given where it starts. */
    public int end(byte[] key, int at, int length) {
        int stop = Math.min(length, at + limit);
        KeyReader in = new KeyReader(key, at, stop);
        if (in.peek() < Codec.LIST && (in.type() == ComponentType.STRING || in.type() == ComponentType.BYTES)) {
            for (int i = at + 1; i < stop; i++) {
                if (key[i] == 0) {
                    return i + 1;
                }
            }
            return at + limit + HASH_BYTES;
        }
        try {
            skip(in);
            return in.position();
        } catch (IllegalArgumentException endsPastTheLimit) {
            return at + limit + HASH_BYTES;
        }
    }

    public boolean truncated(int at, int end) {
        return end - at > limit;
    }

    public void appendWhole(KeyWriter key, @Nullable Object value) {
        if (value == null) {
            key.nullValue();
        } else if (value instanceof Enum<?> constant && codec instanceof EnumCodec) {
            appendWhole(key, constant.name());
        } else if (value instanceof String text
                && (type() == Scalar.STRING || type() == Scalar.ANY || codec instanceof EnumCodec)) {
            key.string(folds ? CaseFolding.fold(text) : text);
        } else if (type() == Scalar.ANY && value instanceof Number number) {
            appendAnyNumber(key, (Number) codec.canonical(number));
        } else if (codec instanceof ScalarCodec) {
            appendScalar(key, codec.canonical(value));
        } else {
            codec.write(key, value);
        }
    }

    /** Says how this column is encoded. The index is rebuilt when that changes. */
    String encoding() {
        String kind =
                type() instanceof Scalar scalar ? kind(scalar) : codec instanceof EnumCodec ? "STRING" : "COMPOSITE";
        return folds ? kind + " folded " + CaseFolding.version() : kind;
    }

    private static String kind(Scalar scalar) {
        return switch (scalar) {
            case BYTE, SHORT, INT, LONG -> "LONG";
            case FLOAT, DOUBLE -> "DOUBLE";
            case BIG_INTEGER, DECIMAL -> "DECIMAL";
            default -> scalar.name();
        };
    }

    @SuppressWarnings("JavaDurationGetSecondsToToSeconds") // The two parts of a duration.
    private void appendScalar(KeyWriter key, Object value) {
        if (value instanceof Long number && type() == Scalar.LONG) {
            key.longValue(number);
        } else if (Numbers.isFloating(value)) {
            // Adding zero turns -0.0 into 0.0.
            key.doubleValue(((Number) value).doubleValue() + 0.0);
        } else if (value instanceof BigDecimal || value instanceof BigInteger) {
            key.value(value);
        } else if (value instanceof OffsetDateTime time) {
            key.instant(time.toInstant());
        } else if (value instanceof ZonedDateTime time) {
            key.instant(time.toInstant());
        } else if (value instanceof OffsetTime time) {
            key.longValue(ScalarCodec.utcNanos(time));
        } else if (value instanceof Duration duration) {
            key.decimal(BigDecimal.valueOf(duration.getSeconds()).add(BigDecimal.valueOf(duration.getNano(), 9)));
        } else {
            codec.write(key, value);
        }
    }

    /** Numbers of mixed types sort together as decimals, with what is not finite just outside them. */
    private static void appendAnyNumber(KeyWriter key, Number number) {
        if (number instanceof BigDecimal decimal) {
            key.decimal(decimal);
        } else if (number instanceof Long whole) {
            key.decimal(BigDecimal.valueOf(whole));
        } else if (Double.isFinite(number.doubleValue())) {
            key.decimal(new BigDecimal(number.doubleValue()));
        } else if (number.doubleValue() < 0) {
            key.doubleValue(Double.NEGATIVE_INFINITY);
        } else {
            // The lead of a positive decimal, an exponent that none has, and one pair of digits.
            int lead = key.length() + 1;
            key.decimal(BigDecimal.ONE).truncate(lead).longValue(Long.MAX_VALUE);
            key.raw(Double.isNaN(number.doubleValue()) ? 21 : 11).raw(0);
        }
    }

    private boolean cut(KeyWriter key, int start) {
        boolean whole = key.length() - start <= limit;
        if (!whole) {
            key.truncate(start + limit);
        }
        return whole;
    }

    private static void skip(KeyReader in) {
        int open = 0;
        do {
            int lead = in.peek();
            if (lead >= Codec.LIST || lead == Codec.END) {
                open += in.raw() == Codec.END ? -1 : 1;
            } else {
                in.skip();
            }
        } while (open > 0);
    }
}
