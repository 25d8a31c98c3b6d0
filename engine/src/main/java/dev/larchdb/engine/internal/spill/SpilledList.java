package dev.larchdb.engine.internal.spill;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A result that is too large for the heap, and is read from scratch a page at a time.
 *
 * <p>It outlives its query, its snapshot and its database, so it has a file of its own, which goes when the list is
 * collected as garbage. Any threads may read it. The first change moves it to the heap.
 */
public final class SpilledList<T> extends AbstractList<T> {
    private record Page<T>(int first, List<T> elements) {}

    private final NavigableMap<Integer, Supplier<Feed<T>>> pages;
    private final int size;
    private volatile Page<T> last = new Page<>(0, List.of());
    private @Nullable List<T> changed;

    private SpilledList(NavigableMap<Integer, Supplier<Feed<T>>> pages, int size) {
        this.pages = pages;
        this.size = size;
    }

    /** Takes all elements into a file, which the list then owns, in pages of about the given weight. */
    static <T> List<T> of(ScratchFile file, Form<T> form, Feed<T> source, long pageWeight) {
        try {
            NavigableMap<Integer, Supplier<Feed<T>>> pages = new TreeMap<>();
            int size = 0;
            for (T next = source.next(); next != null; ) {
                List<T> page = new ArrayList<>();
                for (long weight = 0; next != null && weight < pageWeight; next = source.next()) {
                    page.add(next);
                    weight += form.weigh(next);
                }
                pages.put(size, new Tape<>(file, form, Feed.of(page), Long.MAX_VALUE)::read);
                size = Math.addExact(size, page.size());
            }
            return new SpilledList<>(pages, size);
        } catch (RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }

    /** Returns an unmodifiable list of changed elements. Those of a spilled list are made as their pages are read. */
    public static <T, R> List<R> map(List<T> list, Function<T, R> change) {
        if (!(list instanceof SpilledList<T> spilled) || spilled.changed != null) {
            return list.stream().map(change).toList();
        }
        NavigableMap<Integer, Supplier<Feed<R>>> pages = new TreeMap<>();
        spilled.pages.forEach((first, page) -> pages.put(first, () -> page.get().map(change)));
        return Collections.unmodifiableList(new SpilledList<>(pages, spilled.size));
    }

    @Override
    public T get(int index) {
        if (changed != null) {
            return changed.get(index);
        }
        Page<T> page = last;
        if (Objects.checkIndex(index, size) < page.first()
                || index - page.first() >= page.elements().size()) {
            var stored = Objects.requireNonNull(pages.floorEntry(index));
            page = new Page<>(stored.getKey(), new ArrayList<>());
            stored.getValue().get().drain(page.elements()::add);
            last = page;
        }
        return page.elements().get(index - page.first());
    }

    @Override
    public int size() {
        return changed == null ? size : changed.size();
    }

    @Override
    public T set(int index, T element) {
        return onHeap().set(index, element);
    }

    @Override
    public void add(int index, T element) {
        onHeap().add(index, element);
        modCount++;
    }

    @Override
    public T remove(int index) {
        T removed = onHeap().remove(index);
        modCount++;
        return removed;
    }

    private List<T> onHeap() {
        if (changed == null) {
            changed = new ArrayList<>(this);
        }
        return changed;
    }
}
