package dev.larchdb.data.mapping.internal.link;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Walks the members that a collection had when it began, loading them in batches and passing over deleted ones. */
final class MemberIterator implements Iterator<Object> {
    private static final int BATCH = 256;

    private final Members members;
    private final List<Object> entries;
    private final IntConsumer remover;
    private List<@Nullable Object> batch = List.of();
    private int batchStart;
    private int position;
    private int returned = -1;

    /** The remover is given the position of an entry. */
    MemberIterator(Members members, List<Object> entries, IntConsumer remover) {
        this.members = members;
        this.entries = entries;
        this.remover = remover;
    }

    @Override
    public boolean hasNext() {
        return peek() != null;
    }

    @Override
    public Object next() {
        Object element = peek();
        if (element == null) {
            throw new NoSuchElementException();
        }
        returned = position++;
        return element;
    }

    @Override
    public void remove() {
        if (returned < 0) {
            throw new IllegalStateException("Call next() before remove().");
        }
        remover.accept(returned);
        returned = -1;
    }

    private @Nullable Object peek() {
        for (; position < entries.size(); position++) {
            if (position == batchStart + batch.size()) {
                batch = members.resolve(entries.subList(position, Math.min(entries.size(), position + BATCH)));
                batchStart = position;
            }
            Object element = batch.get(position - batchStart);
            if (element != null) {
                return element;
            }
        }
        return null;
    }
}
