package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A column of immutable objects, which all queries share. */
final class SharedValues extends ColumnValues {
    private final @Nullable Object[] values;
    private final int weight;

    /** Texts are also kept as they are stored, since a search is fastest in one array. */
    private final @Nullable EncodedValues texts;

    private final boolean ascii;

    SharedValues(EncodedValues encoded, Interner interner) {
        super(encoded.codec);
        this.values = new Object[encoded.size()];
        KeyReader in = new KeyReader(new byte[0]);
        boolean oneByteEach = true;
        for (int row = 0; row < values.length; row++) {
            if (encoded.isHere(row)) {
                Object value = codec.read(encoded.read(row, in));
                // A text has a lead byte and an end mark.
                oneByteEach &= value instanceof String text && text.length() + 2 == encoded.length(row);
                values[row] = interner.intern(value);
            } else {
                values[row] = encoded.shared(row);
            }
        }
        this.texts = codec.type() == ValueType.Scalar.STRING ? encoded : null;
        this.ascii = oneByteEach;
        this.weight = 56 + 4 * values.length + (int) interner.endColumn() + (texts == null ? 0 : texts.weight());
    }

    static boolean holds(Codec codec) {
        return Values.isImmutable(codec.type());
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

    /** Returns the first of some rows whose value passes a test or is elsewhere, or their end. */
    @SuppressWarnings("ReferenceEquality")
    int firstPassing(Predicate<@Nullable Object> test, int from, int to) {
        int row = from;
        while (row < to && values[row] != ELSEWHERE && !test.test(values[row])) {
            row++;
        }
        return row;
    }

    /** Returns the first of some rows whose text may contain another, or their end. */
    int firstWith(Needle needle, int from, int to) {
        return texts == null || (needle.needsAscii() && !ascii) ? from : texts.firstWith(needle, from, to);
    }
}
