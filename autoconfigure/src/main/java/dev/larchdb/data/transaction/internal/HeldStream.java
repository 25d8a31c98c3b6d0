package dev.larchdb.data.transaction.internal;

import dev.larchdb.engine.error.LarchException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A lazy stream that lets go of what it reads from when it is closed, used up, or dropped without either. */
public final class HeldStream<T> extends Spliterators.AbstractSpliterator<T> {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Spliterator<T> source;
    private final Cleaner.Cleanable release;
    private boolean ended;

    private HeldStream(Stream<T> source, Runnable release) {
        super(Long.MAX_VALUE, ORDERED);
        Stream<T> releasing = source.onClose(release);
        this.source = releasing.spliterator();
        this.release = CLEANER.register(this, releasing::close);
    }

    public static <T> Stream<T> of(Supplier<Stream<T>> source, Runnable release) {
        try {
            HeldStream<T> held = new HeldStream<>(source.get(), release);
            return StreamSupport.stream(held, false).onClose(held.release::clean);
        } catch (RuntimeException | Error e) {
            release.run();
            throw e;
        }
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        try {
            if (!ended && !source.tryAdvance(action)) {
                ended = true;
                release.clean();
            }
            return !ended;
        } catch (LarchException e) {
            throw Failures.translate(e);
        } finally {
            Reference.reachabilityFence(this);
        }
    }
}
