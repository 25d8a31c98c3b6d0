package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of immutable objects, which all queries share. Equal ones are one object. */
final class SharedValues extends ColumnValues {
    private final @Nullable Object[] values;
    private final int weight;

    SharedValues(EncodedValues encoded) {
        super(encoded.codec);
        this.values = new Object[encoded.size()];
        Map<Object, Object> distinct = new HashMap<>(2 * values.length);
        KeyReader in = new KeyReader(new byte[0]);
        long bytes = 48 + 4L * values.length;
        for (int row = 0; row < values.length; row++) {
            if (encoded.isHere(row)) {
                Object value = codec.read(encoded.read(row, in));
                Object earlier = distinct.putIfAbsent(value, value);
                values[row] = earlier != null ? earlier : value;
                bytes += earlier != null ? 0 : ValueForm.weighValue(value);
            } else {
                values[row] = encoded.shared(row);
            }
        }
        this.weight = (int) bytes;
    }

    static boolean holds(Codec codec) {
        ValueType type = codec.type();
        return Values.isOrdered(type) && type != ValueType.Scalar.BYTES && type != ValueType.Scalar.ANY;
    }

    @Override
    @Nullable
    Object shared(int row) {
        return values[row];
    }

    @Override
    int weight() {
        return weight;
    }
}
