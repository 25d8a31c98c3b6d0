package dev.larchdb.engine.internal.spill;

import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Elements that are handed over one at a time. Closing frees what is held for them, and may be repeated. */
public interface Feed<T> extends AutoCloseable {
    /** Returns the next element, or null at the end and ever after. */
    @Nullable
    T next();

    @Override
    default void close() {}

    static <T> Feed<T> of(Iterable<T> elements) {
        Iterator<T> each = elements.iterator();
        return () -> each.hasNext() ? each.next() : null;
    }

    /** Gives the elements of a list and lets go of each, which may grow heavy once it is in use. */
    static <T> Feed<T> emptying(List<@Nullable T> elements) {
        return new Feed<>() {
            private int next;

            @Override
            public @Nullable T next() {
                return next < elements.size() ? elements.set(next++, null) : null;
            }
        };
    }

    /** Hands over all that is left, and closes. */
    default void drain(Consumer<? super T> action) {
        try (Feed<T> all = this) {
            for (T element = all.next(); element != null; element = all.next()) {
                action.accept(element);
            }
        }
    }

    default <R> Feed<R> map(Function<? super T, R> change) {
        Feed<T> source = this;
        return new Feed<>() {
            @Override
            public @Nullable R next() {
                T element = source.next();
                return element == null ? null : change.apply(element);
            }

            @Override
            public void close() {
                source.close();
            }
        };
    }
}
