package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The union of sources that are in id order, in that order and each entity once. */
public final class Merge implements Hits {
    /** With more sources than this, their open cursors cost more than sorting their ids does. */
    public static final int MAX_SOURCES = 256;

    private record Head(Hit hit, Hits source) {}

    private final List<Hits> sources;
    private final EntityScope scope;
    private final PriorityQueue<Head> heads;

    private Merge(List<Hits> sources, Ordering ordering) {
        this.sources = sources;
        this.scope = ordering.scope();
        this.heads = new PriorityQueue<>(
                (a, b) -> ordering.compareIds(a.hit().id(), b.hit().id()));
        sources.forEach(this::advance);
    }

    public static Hits of(List<Hits> sources, Ordering ordering) {
        return sources.size() == 1 ? sources.get(0) : new Merge(sources, ordering);
    }

    @Override
    public @Nullable Hit next() {
        Head first = heads.poll();
        if (first == null) {
            return null;
        }
        advance(first.source());
        while (!heads.isEmpty()
                && scope.compareIds(heads.element().hit().id(), first.hit().id()) == 0) {
            advance(heads.remove().source());
        }
        return first.hit();
    }

    @Override
    public void close() {
        sources.forEach(Hits::close);
    }

    private void advance(Hits source) {
        Hit hit = source.next();
        if (hit != null) {
            heads.add(new Head(hit, source));
        }
    }
}
