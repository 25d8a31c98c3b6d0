package dev.larchdb.engine.internal.spill;

import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The first element for each key, in the order of the input.
 *
 * <p>Elements pass as they come while the keys that were seen fit in memory. After that, the rest of the input is
 * numbered, sorted by key to find the first of each, and sorted back by number.
 */
final class Distinct<T, K> implements Feed<T> {
    private static final int ENTRY = 40;

    private record Numbered<E>(long number, E element) {}

    private record Keyed<T, K>(K key, Numbered<T> numbered) {}

    private final ScratchSpace scratch;
    private final Feed<T> input;
    private final Form<T> elements;
    private final Function<? super T, K> keyOf;
    private final Form<K> keys;
    private final Comparator<? super K> order;
    private final Reservation memory;
    private final Set<K> seen;
    private boolean full;
    private @Nullable Feed<T> rest;

    Distinct(
            ScratchSpace scratch,
            Feed<T> input,
            Form<T> elements,
            Function<? super T, K> keyOf,
            Form<K> keys,
            Comparator<? super K> order) {
        this.scratch = scratch;
        this.input = input;
        this.elements = elements;
        this.keyOf = keyOf;
        this.keys = keys;
        this.order = order;
        this.memory = scratch.reservation();
        this.seen = new TreeSet<>(order);
    }

    @Override
    public @Nullable T next() {
        if (full && rest == null) {
            rest = sortRest();
        }
        if (rest != null) {
            return rest.next();
        }
        for (T element = input.next(); element != null; element = input.next()) {
            K key = keyOf.apply(element);
            if (seen.add(key)) {
                full = !memory.grow(ENTRY + keys.weigh(key));
                return element;
            }
        }
        close();
        return null;
    }

    @Override
    public void close() {
        forgetSeen();
        input.close();
        if (rest != null) {
            rest.close();
        }
        rest = () -> null;
    }

    private Feed<T> sortRest() {
        NumberedForm numbered = new NumberedForm();
        Sorter<Keyed<T, K>> byKey = new Sorter<>(
                scratch, new KeyedForm(numbered), (a, b) -> order.compare(a.key(), b.key()), Long.MAX_VALUE);
        long number = 0;
        for (T element = input.next(); element != null; element = input.next()) {
            K key = keyOf.apply(element);
            if (!seen.contains(key)) {
                byKey.add(new Keyed<>(key, new Numbered<>(number++, elements.held(element))));
            }
        }
        forgetSeen();
        Sorter<Numbered<T>> byNumber =
                new Sorter<>(scratch, numbered, Comparator.comparingLong(Numbered::number), Long.MAX_VALUE);
        Feed<Keyed<T, K>> sorted = byKey.sorted();
        K last = null;
        for (Keyed<T, K> next = sorted.next(); next != null; next = sorted.next()) {
            if (last == null || order.compare(last, next.key()) != 0) {
                last = next.key();
                byNumber.add(next.numbered());
            }
        }
        return byNumber.sorted().map(Numbered::element);
    }

    private void forgetSeen() {
        seen.clear();
        memory.close();
    }

    private final class NumberedForm implements Form<Numbered<T>> {
        @Override
        public long weigh(Numbered<T> numbered) {
            return 24 + elements.weigh(numbered.element());
        }

        @Override
        public void write(KeyWriter out, Numbered<T> numbered) {
            elements.write(out.longValue(numbered.number()), numbered.element());
        }

        @Override
        public Numbered<T> read(KeyReader in) {
            return new Numbered<>(in.longValue(), elements.read(in));
        }
    }

    private final class KeyedForm implements Form<Keyed<T, K>> {
        private final NumberedForm numbered;

        KeyedForm(NumberedForm numbered) {
            this.numbered = numbered;
        }

        @Override
        public long weigh(Keyed<T, K> keyed) {
            return 24 + keys.weigh(keyed.key()) + numbered.weigh(keyed.numbered());
        }

        @Override
        public void write(KeyWriter out, Keyed<T, K> keyed) {
            keys.write(out, keyed.key());
            numbered.write(out, keyed.numbered());
        }

        @Override
        public Keyed<T, K> read(KeyReader in) {
            return new Keyed<>(keys.read(in), numbered.read(in));
        }
    }
}
