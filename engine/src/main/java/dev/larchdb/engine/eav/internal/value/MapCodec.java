package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A map, with its entries in the order given. */
public final class MapCodec extends Codec {
    private final Codec keys;
    private final Codec values;

    MapCodec(ValueType type, Codec keys, Codec values) {
        super(type);
        this.keys = keys;
        this.values = values;
    }

    /** Returns the codec of the values if the keys can be text, so that a path can name one. */
    public @Nullable Codec valuesUnderText() {
        return keys.type() == ValueType.Scalar.STRING || keys instanceof AnyCodec || keys instanceof EnumCodec
                ? values
                : null;
    }

    @Override
    void write(KeyWriter out, Object value, int depth) {
        if (!(value instanceof Map<?, ?> map)) {
            throw mismatch("a map", value);
        }
        int inner = deeper(depth);
        out.raw(MAP);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            keys.writeNullable(out, entry.getKey(), inner);
            values.writeNullable(out, entry.getValue(), inner);
        }
        out.raw(END);
    }

    @Override
    public Object read(KeyReader in) {
        expect(in, MAP);
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        while (!consume(in, END)) {
            map.put(keys.readNullable(in), values.readNullable(in));
        }
        return map;
    }

    @Override
    public boolean omitsFields(Object value) {
        return values.anyOmitsFields(((Map<?, ?>) value).values());
    }

    @Override
    public Object completed(Object value, Object stored) {
        Map<@Nullable Object, @Nullable Object> result = new LinkedHashMap<>();
        ((Map<?, ?>) value).forEach((key, each) -> {
            Object old = ((Map<?, ?>) stored).get(key);
            result.put(key, each == null || old == null ? each : values.completed(each, old));
        });
        return result;
    }

    @Override
    boolean agrees(Object value, Object stored) {
        Iterator<? extends Map.Entry<?, ?>> old =
                ((Map<?, ?>) stored).entrySet().iterator();
        for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
            Map.Entry<?, ?> other = old.hasNext() ? old.next() : null;
            if (other == null
                    || !keys.agreesNullable(entry.getKey(), other.getKey())
                    || !values.agreesNullable(entry.getValue(), other.getValue())) {
                return false;
            }
        }
        return !old.hasNext();
    }
}
