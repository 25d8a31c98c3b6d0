package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** A value that brings its own type. */
public final class AnyCodec extends Codec {
    public static final AnyCodec INSTANCE = new AnyCodec();

    private final Codec decimals = new ScalarCodec(Scalar.DECIMAL);
    private final Codec lists = new CollectionCodec(new ValueType.ListOf(Scalar.ANY), this);
    private final Codec maps = new MapCodec(new ValueType.MapOf(Scalar.ANY, Scalar.ANY), this, this);

    private AnyCodec() {
        super(Scalar.ANY);
    }

    @Override
    void write(KeyWriter out, Object value, int depth) {
        if (value instanceof Collection) {
            lists.write(out, value, depth);
        } else if (value instanceof Map) {
            maps.write(out, value, depth);
        } else if (value instanceof BigDecimal || value instanceof BigInteger) {
            decimals.write(out, value, depth);
        } else if (value instanceof String
                || Numbers.isWhole(value)
                || Numbers.isFloating(value)
                || value instanceof Boolean
                || value instanceof Instant
                || value instanceof byte[]
                || value instanceof UUID) {
            out.value(value);
        } else {
            throw mismatch("a boolean, number, Instant, String, byte[], UUID, List or Map", value);
        }
    }

    @Override
    public Object read(KeyReader in) {
        int lead = in.peek();
        if (lead == LIST || lead == MAP) {
            return (lead == LIST ? lists : maps).read(in);
        }
        return switch (in.type()) {
            case LONG, DOUBLE, DECIMAL -> ScalarCodec.number(in);
            default -> Objects.requireNonNull(in.value());
        };
    }
}
