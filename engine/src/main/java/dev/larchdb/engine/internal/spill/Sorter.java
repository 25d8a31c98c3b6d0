package dev.larchdb.engine.internal.spill;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of any number of elements: in memory while they fit, and otherwise an external merge sort.
 *
 * <p>With a limit it is a top-k sort. Whenever twice the limit has gathered the worse half is dropped, and from then on
 * an element that cannot be among the first costs one comparison.
 */
public final class Sorter<T> implements AutoCloseable {
    /** An element's place in the list, the list's spare room, and the sort's temporary array. */
    private static final int SLOT = 12;

    private final ScratchSpace scratch;
    private final Form<T> form;
    private final Comparator<? super T> order;
    private final long limit;
    private final Reservation memory;
    private List<T> held = new ArrayList<>();
    private @Nullable SortedRuns<T> runs;
    private @Nullable T cutoff;
    private long heaviest;

    Sorter(ScratchSpace scratch, Form<T> form, Comparator<? super T> order, long limit) {
        this.scratch = scratch;
        this.form = form;
        this.order = order;
        this.limit = limit;
        this.memory = scratch.reservation();
    }

    public void add(T element) {
        if (limit == 0 || (cutoff != null && order.compare(element, cutoff) >= 0)) {
            return;
        }
        T kept = form.held(element);
        long weight = form.weigh(kept);
        heaviest = Math.max(heaviest, weight);
        held.add(kept);
        if (!memory.grow(SLOT + weight)) {
            spill();
        } else if (held.size() / 2 >= limit) {
            sortHeld();
        }
    }

    /** Ends the input and gives the elements in order. The sorter is closed with the feed, or at its end. */
    public Feed<T> sorted() {
        if (runs == null) {
            held.sort(order);
            return new Result<>(Feed.emptying(held), limit, this::close);
        }
        return new Result<>(spill().merged(heaviest), limit, this::close);
    }

    @Override
    public void close() {
        held = List.of();
        memory.close();
        if (runs != null) {
            runs.free();
        }
    }

    private void sortHeld() {
        held.sort(order);
        if (held.size() >= limit) {
            cutoff = held.get((int) limit - 1);
            while (held.size() > limit) {
                memory.shrink(SLOT + form.weigh(held.remove(held.size() - 1)));
            }
        }
    }

    private SortedRuns<T> spill() {
        if (runs == null) {
            runs = new SortedRuns<>(scratch, form, order, null, limit);
        }
        sortHeld();
        runs.add(Feed.of(held));
        held = new ArrayList<>();
        memory.close();
        return runs;
    }
}
