package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Weighs and spills values whose type is not known beforehand: null, the scalars, and lists, sets, maps and arrays of
 * them. Each is written behind a tag, so it reads back as the same kind of value. Any other class is refused when it is
 * weighed, and so also by a query that never spills.
 */
@SuppressWarnings("EnumOrdinal") // Scratch does not outlive the process.
public final class ValueForm<T> implements Form<T> {
    public static final Form<Object> VALUE = new ValueForm<>();
    public static final Form<List<@Nullable Object>> LIST = new ValueForm<>();
    public static final Form<@Nullable Object[]> ARRAY = new ValueForm<>();

    private static final Scalar[] SCALARS = Scalar.values();
    private static final Codec[] CODECS = Arrays.stream(SCALARS).map(Codec::of).toArray(Codec[]::new);

    // The tag of a scalar is its ordinal.
    private static final int NULL_TAG = 0x40;
    private static final int LIST_TAG = 0x41;
    private static final int SET_TAG = 0x42;
    private static final int MAP_TAG = 0x43;
    private static final int ARRAY_TAG = 0x44;

    private ValueForm() {}

    @Override
    public long weigh(T element) {
        return weighValue(element);
    }

    @Override
    public void write(KeyWriter out, T element) {
        writeValue(out, element);
    }

    @Override
    @SuppressWarnings("unchecked") // A value reads back as the kind that it was written as.
    public T read(KeyReader in) {
        return (T) readTagged(in, in.raw());
    }

    public static long weighValue(@Nullable Object value) {
        if (value instanceof Long || value instanceof Integer) {
            return 24;
        } else if (value instanceof String text) {
            return 48 + 2L * text.length();
        } else if (value == null || value instanceof Boolean) {
            return 0;
        } else if (value instanceof Object[] array) {
            long weight = 16;
            for (Object each : array) {
                weight += 4 + weighValue(each);
            }
            return weight;
        } else if (value instanceof BigDecimal number) {
            return 112L + number.precision() / 2;
        } else if (value instanceof BigInteger number) {
            return 64L + number.bitLength() / 8;
        } else if (value instanceof byte[] bytes) {
            return 24L + bytes.length;
        } else if (value instanceof Collection<?> all) {
            return weighAll(all, value instanceof Set ? 56 : 8);
        } else if (value instanceof Map<?, ?> map) {
            return weighAll(map.keySet(), 56) + weighAll(map.values(), 0);
        }
        return switch (scalarOf(value)) {
            case DATE_TIME, OFFSET_TIME, OFFSET_DATE_TIME, ZONED_DATE_TIME -> 120;
            default -> 32;
        };
    }

    public static void writeValue(KeyWriter out, @Nullable Object value) {
        if (value instanceof Long number) {
            out.raw(Scalar.LONG.ordinal()).longValue(number);
        } else if (value instanceof String text) {
            out.raw(Scalar.STRING.ordinal()).string(text);
        } else if (value == null) {
            out.raw(NULL_TAG);
        } else if (value instanceof Object[] array) {
            writeAll(out.raw(ARRAY_TAG), Arrays.asList(array));
        } else if (value instanceof Collection<?> all) {
            writeAll(out.raw(value instanceof Set ? SET_TAG : LIST_TAG), all);
        } else if (value instanceof Map<?, ?> map) {
            out.raw(MAP_TAG).longValue(map.size());
            map.forEach((key, each) -> {
                writeValue(out, key);
                writeValue(out, each);
            });
        } else {
            int tag = scalarOf(value).ordinal();
            CODECS[tag].write(out.raw(tag), value);
        }
    }

    public static @Nullable Object readValue(KeyReader in) {
        int tag = in.raw();
        return tag == NULL_TAG ? null : readTagged(in, tag);
    }

    private static Object readTagged(KeyReader in, int tag) {
        if (tag < CODECS.length) {
            return CODECS[tag].read(in);
        }
        int size = (int) in.longValue();
        if (tag == MAP_TAG) {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            for (int i = 0; i < size; i++) {
                map.put(readValue(in), readValue(in));
            }
            return map;
        }
        Collection<@Nullable Object> all = tag == SET_TAG ? new LinkedHashSet<>() : new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            all.add(readValue(in));
        }
        return tag == ARRAY_TAG ? all.toArray() : all;
    }

    private static long weighAll(Collection<?> all, int perElement) {
        long weight = 48;
        for (Object each : all) {
            weight += perElement + weighValue(each);
        }
        return weight;
    }

    private static void writeAll(KeyWriter out, Collection<?> all) {
        out.longValue(all.size());
        for (Object each : all) {
            writeValue(out, each);
        }
    }

    private static Scalar scalarOf(Object value) {
        for (Scalar scalar : SCALARS) {
            if (scalar != Scalar.ANY && scalar.javaType().isInstance(value)) {
                return scalar;
            }
        }
        throw new IllegalArgumentException(
                "A query cannot sort, group or hold a " + value.getClass().getName() + ", which is no stored type.");
    }
}
