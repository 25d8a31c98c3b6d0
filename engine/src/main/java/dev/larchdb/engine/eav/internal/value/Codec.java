package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the values of one type.
 *
 * <p>A scalar is one or two components. Anything else is a lead byte, its parts, and 00:
 *
 * <pre>
 * B0  list or set: the elements
 * B1  map: each key and its value
 * B2  embedded: the position and the value of each field that is not null
 * </pre>
 *
 * <p>Values say what they are, so a codec also reads what was written before its type was widened. A value of the wrong
 * type gives an {@link IllegalArgumentException}.
 */
public abstract sealed class Codec permits ScalarCodec, EnumCodec, AnyCodec, CollectionCodec, MapCodec, EmbeddedCodec {
    public static final int END = 0x00;
    public static final int NULL = 0x01;
    public static final int LIST = 0xB0;
    static final int MAP = 0xB1;
    static final int EMBEDDED = 0xB2;

    private final ValueType type;

    Codec(ValueType type) {
        this.type = type;
    }

    public static Codec of(ValueType type) {
        return of(type, new ArrayList<>(), 0);
    }

    static Codec of(ValueType type, List<EmbeddedCodec> enclosing, int depth) {
        if (type instanceof ValueType.Scalar scalar) {
            return scalar == ValueType.Scalar.ANY ? AnyCodec.INSTANCE : new ScalarCodec(scalar);
        } else if (type instanceof ValueType.EnumOf constants) {
            return new EnumCodec(constants);
        } else if (type instanceof ValueType.Enclosing outer) {
            if (outer.level() < 0 || outer.level() >= enclosing.size()) {
                throw new IllegalArgumentException("no embedded type encloses it at level " + outer.level());
            }
            return enclosing.get(enclosing.size() - 1 - outer.level());
        }
        int inner = deeper(depth);
        if (type instanceof ValueType.ListOf list) {
            return new CollectionCodec(type, of(list.element(), enclosing, inner));
        } else if (type instanceof ValueType.SetOf set) {
            return new CollectionCodec(type, of(set.element(), enclosing, inner));
        } else if (type instanceof ValueType.MapOf map) {
            return new MapCodec(type, of(map.key(), enclosing, inner), of(map.value(), enclosing, inner));
        }
        return new EmbeddedCodec((ValueType.Embedded) type, enclosing, inner);
    }

    public final ValueType type() {
        return type;
    }

    public final void write(KeyWriter out, Object value) {
        write(out, value, 0);
    }

    abstract void write(KeyWriter out, Object value, int depth);

    public abstract Object read(KeyReader in);

    /** Returns the value as a read would give it. */
    public Object canonical(Object value) {
        return decode(encode(value));
    }

    public final byte[] encode(Object value) {
        KeyWriter out = new KeyWriter();
        write(out, value, 0);
        return out.toBytes();
    }

    public final Object decode(byte[] bytes) {
        return read(new KeyReader(bytes));
    }

    /** Tells whether a value that can be written leaves any embedded field unmentioned, at any depth. */
    public boolean omitsFields(Object value) {
        return false;
    }

    final boolean anyOmitsFields(Collection<?> values) {
        for (Object value : values) {
            if (value != null && omitsFields(value)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the value with the embedded fields that it does not mention taken from the stored one. */
    public Object completed(Object value, Object stored) {
        return value;
    }

    /** Tells whether the value differs from the stored one at most by not mentioning some embedded fields. */
    boolean agrees(Object value, Object stored) {
        return Arrays.equals(encode(value), encode(stored));
    }

    final boolean agreesNullable(@Nullable Object value, @Nullable Object stored) {
        return value == null ? stored == null : (stored != null && agrees(value, stored));
    }

    final void writeNullable(KeyWriter out, @Nullable Object value, int depth) {
        if (value == null) {
            out.nullValue();
        } else {
            write(out, value, depth);
        }
    }

    final @Nullable Object readNullable(KeyReader in) {
        return consume(in, NULL) ? null : read(in);
    }

    static boolean consume(KeyReader in, int lead) {
        boolean found = in.peek() == lead;
        if (found) {
            in.raw();
        }
        return found;
    }

    static void expect(KeyReader in, int lead) {
        if (!consume(in, lead)) {
            throw new IllegalArgumentException("the stored value is of another type");
        }
    }

    static int deeper(int depth) {
        if (depth >= Nesting.MAX_LEVELS) {
            throw new IllegalArgumentException(
                    "it is nested more than " + Nesting.MAX_LEVELS + " levels deep, or contains itself");
        }
        return depth + 1;
    }

    static IllegalArgumentException mismatch(String expected, Object value) {
        return new IllegalArgumentException("expected " + expected + " but got the "
                + value.getClass().getSimpleName() + " " + Display.value(value));
    }
}
