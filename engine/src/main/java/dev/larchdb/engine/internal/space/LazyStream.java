package dev.larchdb.engine.internal.space;

import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Makes an ordered stream that asks for one element at a time, until it gets null. It never reads ahead. */
public final class LazyStream<T> implements Spliterator<T> {
    private final Supplier<@Nullable T> source;

    private LazyStream(Supplier<@Nullable T> source) {
        this.source = source;
    }

    public static <T> Stream<T> of(Supplier<@Nullable T> source) {
        return StreamSupport.stream(new LazyStream<>(source), false);
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        T next = source.get();
        if (next == null) {
            return false;
        }
        action.accept(next);
        return true;
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        return null;
    }

    @Override
    public long estimateSize() {
        return Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
        return ORDERED | NONNULL;
    }
}
