package dev.larchdb.data.mapping.internal.link;

import java.util.Iterator;
import java.util.Spliterators;
import java.util.function.Consumer;

/**
 * Walks a lazy collection, and promises no size, since another commit may come between counting and walking.
 *
 * <p>The JDK's unmodifiable and synchronized views hand it through, which shows what lies behind them.
 */
final class MemberSpliterator extends Spliterators.AbstractSpliterator<Object> {
    final TrackedLinks source;

    private final Iterator<Object> members;

    MemberSpliterator(TrackedLinks source) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.source = source;
        this.members = source.iterator();
    }

    @Override
    public boolean tryAdvance(Consumer<? super Object> action) {
        boolean more = members.hasNext();
        if (more) {
            action.accept(members.next());
        }
        return more;
    }
}
