package dev.larchdb.engine.internal.spill;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The spilled half of an external merge sort. Of equal elements, those of an earlier run come first. */
final class SortedRuns<T> {

    private static final int MAX_FAN_IN = 256;

    private final ScratchSpace scratch;
    private final Form<T> form;
    private final Comparator<? super T> order;
    private final @Nullable BinaryOperator<T> combine;
    private final long limit;
    private final Reservation buffers;
    private List<Tape<T>> runs = new ArrayList<>();

    /** Starts without runs. Equal elements become one if there is a way to combine them. */
    SortedRuns(
            ScratchSpace scratch,
            Form<T> form,
            Comparator<? super T> order,
            @Nullable BinaryOperator<T> combine,
            long limit) {
        this.scratch = scratch;
        this.form = form;
        this.order = order;
        this.combine = combine;
        this.limit = limit;
        this.buffers = scratch.reservation();
    }

    void add(Feed<T> sorted) {
        runs.add(new Tape<>(scratch.file(), form, sorted, limit));
    }

    /**
     * Merges the runs, in several passes if there is no memory to read all at once.
     *
     * @param heaviest the weight of the largest element, since one of each run is on the heap
     */
    Feed<T> merged(long heaviest) {
        int fanIn = 0;
        while (fanIn < Math.min(runs.size(), MAX_FAN_IN) && buffers.grow(scratch.blockSize() + heaviest)) {
            fanIn++;
        }
        fanIn = Math.max(fanIn, heaviest > scratch.blockSize() ? 2 : QueryMemory.MIN_FAN_IN);
        while (runs.size() > fanIn) {
            mergeSome(fanIn);
        }
        return new Merge(runs);
    }

    void free() {
        runs.forEach(Tape::free);
        runs.clear();
        buffers.close();
    }

    /** Makes one pass, which stops as soon as the runs are few enough. */
    private void mergeSome(int fanIn) {
        List<Tape<T>> fewer = new ArrayList<>();
        int surplus = runs.size() - fanIn;
        for (int from = 0; from < runs.size(); ) {
            int count = Math.min(Math.min(fanIn, surplus + 1), runs.size() - from);
            List<Tape<T>> group = runs.subList(from, from + count);
            if (count == 1) {
                fewer.add(group.get(0));
            } else {
                fewer.add(new Tape<>(scratch.file(), form, new Merge(group), limit));
                group.forEach(Tape::free);
            }
            surplus -= count - 1;
            from += count;
        }
        runs = fewer;
    }

    private record Head<T>(T element, int run, Feed<T> rest) {}

    private final class Merge implements Feed<T> {
        private final PriorityQueue<Head<T>> heads = new PriorityQueue<>((a, b) -> {
            int byElement = order.compare(a.element(), b.element());
            return byElement != 0 ? byElement : Integer.compare(a.run(), b.run());
        });

        Merge(List<Tape<T>> tapes) {
            for (int run = 0; run < tapes.size(); run++) {
                advance(run, tapes.get(run).read());
            }
        }

        @Override
        public @Nullable T next() {
            if (heads.isEmpty()) {
                return null;
            }
            T first = take();
            while (combine != null
                    && !heads.isEmpty()
                    && order.compare(first, heads.element().element()) == 0) {
                first = combine.apply(first, take());
            }
            return first;
        }

        private T take() {
            Head<T> head = heads.remove();
            advance(head.run(), head.rest());
            return head.element();
        }

        private void advance(int run, Feed<T> rest) {
            T element = rest.next();
            if (element != null) {
                heads.add(new Head<>(element, run, rest));
            }
        }
    }
}
