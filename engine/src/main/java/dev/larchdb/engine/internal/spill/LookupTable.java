package dev.larchdb.engine.internal.spill;

import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Any number of elements, which are added and then found by their keys, each key's in the order in which they were added.
 *
 * <p>They are sorted by the hash of their keys. If they outgrow their memory they go to scratch in short tapes, of which
 * only the first hashes stay on the heap, so a lookup reads one tape.
 */
public final class LookupTable<K, T> implements AutoCloseable {
    private static final int ENTRY = 40;
    private static final int TAPE_LENGTH = 128;

    private record Hashed<T>(int hash, T element) {}

    private final ScratchSpace scratch;
    private final Form<Hashed<T>> form;
    private final Function<? super T, K> key;
    private final ToIntFunction<? super K> hash;
    private final Comparator<? super K> order;
    private final Reservation memory;
    private final List<Tape<Hashed<T>>> tapes = new ArrayList<>();
    private List<Hashed<T>> held = new ArrayList<>();
    private @Nullable Sorter<Hashed<T>> overflow;

    /** Once the table is sealed, the hash of each held element, or of each tape's first. */
    private int @Nullable [] hashes;

    LookupTable(
            ScratchSpace scratch,
            Form<T> elements,
            Function<? super T, K> key,
            ToIntFunction<? super K> hash,
            Comparator<? super K> order) {
        this.scratch = scratch;
        this.form = new HashedForm<>(elements);
        this.key = key;
        this.hash = hash;
        this.order = order;
        this.memory = scratch.reservation();
    }

    public void add(T element) {
        Hashed<T> entry = new Hashed<>(hash.applyAsInt(key.apply(element)), element);
        if (overflow != null) {
            overflow.add(entry);
            return;
        }
        held.add(entry);
        if (!memory.grow(form.weigh(entry))) {
            memory.close();
            overflow = new Sorter<>(scratch, form, Comparator.comparingInt(Hashed::hash), Long.MAX_VALUE);
            held.forEach(overflow::add);
            held = List.of();
        }
    }

    /** Gives the elements that have a key. Nothing may be added from then on. */
    public Feed<T> find(K wanted) {
        int[] sorted = hashes != null ? hashes : seal();
        int sought = hash.applyAsInt(wanted);
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < sought) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Feed<Hashed<T>> entries = overflow == null
                ? Feed.of(held.subList(low, held.size()))
                : Tape.readAll(tapes.subList(Math.max(0, low - 1), tapes.size()));
        return () -> {
            for (Hashed<T> entry = entries.next(); entry != null && entry.hash() <= sought; entry = entries.next()) {
                if (entry.hash() == sought && order.compare(key.apply(entry.element()), wanted) == 0) {
                    return entry.element();
                }
            }
            return null;
        };
    }

    @Override
    public void close() {
        held = List.of();
        memory.close();
        tapes.forEach(Tape::free);
    }

    private int[] seal() {
        if (overflow == null) {
            held.sort(Comparator.comparingInt(Hashed::hash));
            hashes = held.stream().mapToInt(Hashed::hash).toArray();
            return hashes;
        }
        IntStream.Builder firsts = IntStream.builder();
        try (Feed<Hashed<T>> sorted = overflow.sorted()) {
            for (Hashed<T> first = sorted.next(); first != null; first = sorted.next()) {
                firsts.add(first.hash());
                Feed<Hashed<T>> start = Feed.of(List.of(first));
                tapes.add(new Tape<>(
                        scratch.file(),
                        form,
                        () -> {
                            Hashed<T> entry = start.next();
                            return entry != null ? entry : sorted.next();
                        },
                        TAPE_LENGTH));
            }
        }
        hashes = firsts.build().toArray();
        return hashes;
    }

    private record HashedForm<T>(Form<T> elements) implements Form<Hashed<T>> {
        @Override
        public long weigh(Hashed<T> entry) {
            return ENTRY + elements.weigh(entry.element());
        }

        @Override
        public void write(KeyWriter out, Hashed<T> entry) {
            elements.write(out.longValue(entry.hash()), entry.element());
        }

        @Override
        public Hashed<T> read(KeyReader in) {
            return new Hashed<>((int) in.longValue(), elements.read(in));
        }
    }
}
