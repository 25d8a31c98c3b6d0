package dev.larchdb.engine.internal.spill;

import java.util.ArrayList;
import java.util.List;

/** A list of any length, which is filled and then read in that order, any number of times. */
public final class Spool<T> implements AutoCloseable {
    private static final int SLOT = 8;

    private final ScratchSpace scratch;
    private final Form<T> form;
    private final Reservation memory;
    private final List<Tape<T>> spilled = new ArrayList<>();
    private List<T> held = new ArrayList<>();
    private long size;

    Spool(ScratchSpace scratch, Form<T> form) {
        this.scratch = scratch;
        this.form = form;
        this.memory = scratch.reservation();
    }

    public void add(T element) {
        T kept = form.held(element);
        held.add(kept);
        size++;
        if (!memory.grow(SLOT + form.weigh(kept))) {
            spilled.add(new Tape<>(scratch.file(), form, Feed.of(held), Long.MAX_VALUE));
            held = new ArrayList<>();
            memory.close();
        }
    }

    public long size() {
        return size;
    }

    /** Gives the elements from the first. Nothing may be added meanwhile. Closing the feed leaves the spool open. */
    public Feed<T> read() {
        Feed<T> last = Feed.of(held);
        if (spilled.isEmpty()) {
            return last;
        }
        Feed<T> first = Tape.readAll(spilled);
        return () -> {
            T element = first.next();
            return element != null ? element : last.next();
        };
    }

    @Override
    public void close() {
        held = List.of();
        memory.close();
        spilled.forEach(Tape::free);
    }
}
