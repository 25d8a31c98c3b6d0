package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import org.jspecify.annotations.Nullable;

/** One attribute's values in the rows of a leaf. It is immutable, and never hands out a mutable value twice. */
abstract sealed class ColumnValues permits IdValues, SharedValues {
    /** Stands for a value that is not at hand: it has chunks, may lie in another leaf, or is still to be decoded. */
    static final Object ELSEWHERE = new Object();

    final Codec codec;

    ColumnValues(Codec codec) {
        this.codec = codec;
    }

    /** Returns a row's value if that takes no decoding, null if it is missing, and else {@link #ELSEWHERE}. */
    abstract @Nullable Object shared(int row);

    /** As {@link #shared}, but decodes what is in this leaf. */
    @Nullable
    Object get(int row) {
        return shared(row);
    }

    abstract int weight();

    /** Tells whether this holds what a codec would decode. Another schema may have widened the type. */
    @SuppressWarnings("ReferenceEquality") // A shortcut.
    final boolean suits(Codec other) {
        return codec == other || codec.type().equals(other.type());
    }
}
