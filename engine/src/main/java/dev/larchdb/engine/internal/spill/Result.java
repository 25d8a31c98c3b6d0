package dev.larchdb.engine.internal.spill;

import org.jspecify.annotations.Nullable;

/** The output of an operator, which frees the operator as soon as it has ended or is closed. */
final class Result<T> implements Feed<T> {
    private final Runnable free;
    private @Nullable Feed<T> elements;
    private long left;

    Result(Feed<T> elements, long limit, Runnable free) {
        this.elements = elements;
        this.left = limit;
        this.free = free;
    }

    @Override
    public @Nullable T next() {
        T next = elements != null && left-- > 0 ? elements.next() : null;
        if (next == null) {
            close();
        }
        return next;
    }

    @Override
    public void close() {
        if (elements != null) {
            elements = null;
            free.run();
        }
    }
}
