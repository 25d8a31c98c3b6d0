package dev.larchdb.engine.internal.spill;

import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;

/** What elements of one type weigh on the heap, and how they are written to scratch. The bytes need not sort. */
public interface Form<T> {
    /** Estimates the bytes of heap that holding the element keeps alive. */
    long weigh(T element);

    void write(KeyWriter out, T element);

    /** Reads exactly the bytes that {@link #write} wrote. */
    T read(KeyReader in);

    /** Tells whether an element that is changed in place keeps the weight that its first change gave it. */
    default boolean isSteady() {
        return false;
    }

    /** Returns the element as it is to be held among many: without whatever it can find again. */
    default T held(T element) {
        return element;
    }
}
