package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.KeyHits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.eav.query.internal.scan.Span;
import dev.larchdb.engine.eav.query.internal.scan.SpanCursor;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs an {@link IndexOrder}.
 *
 * <p>Entries that the index cannot tell apart form a run of ties: they agree in the matched columns, or in what the
 * index keeps of a long value. The runs come in the index's order, and each is put in order by itself. A short run is
 * gathered on the way. A long one is read apart as a range, so that even a value with a million entities is entered
 * at either end, or at an offset, in O(log n).
 */
final class IndexWalk implements Hits {
    private static final int SHORT_RUN = 16;

    private final QueryContext run;
    private final IndexOrder plan;
    private final WantedSlots shape;
    private final long keep;
    private final boolean inEntryOrder;

    private int part;
    private List<Span> ahead;
    private SpanCursor entries;
    private @Nullable Cursor unread;
    private @Nullable Hits ties;
    private boolean cut;

    IndexWalk(QueryContext run, IndexOrder plan, long keep) {
        this.run = run;
        this.plan = plan;
        this.shape = plan.scan().shape;
        this.keep = keep;
        this.inEntryOrder =
                plan.isComplete() && plan.descending() == plan.ordering().idDescending();
        this.ahead = plan.parts().get(0);
        this.entries = new SpanCursor(run.keys(), ahead, plan.descending());
    }

    @Override
    public @Nullable Hit next() {
        while (true) {
            if (ties != null) {
                Hit hit = ties.next();
                if (hit != null) {
                    return hit;
                }
                ties.close();
                ties = null;
            }
            Cursor entry = unread != null ? unread : entries.next();
            unread = null;
            if (entry != null) {
                int end = endOfTies(entry);
                if (inEntryOrder && !cut) {
                    return KeyHits.at(run, shape, entry, end);
                }
                ties = gather(entry, Arrays.copyOf(entry.key(), end));
            } else if (!nextPart()) {
                return null;
            }
        }
    }

    @Override
    public void skip(long count) {
        if (count == 0 || plan.ordering().afterId() != null) {
            Hits.super.skip(count);
            return;
        }
        long left = count;
        while (part < plan.parts().size() - 1 && Span.count(run.keys(), ahead) <= left) {
            left -= Span.count(run.keys(), ahead);
            nextPart();
        }
        entries.skip(left);
        Cursor entry = entries.next();
        if (entry == null) {
            return;
        }
        int end = endOfTies(entry);
        if (inEntryOrder && !cut) {
            unread = entry;
            return;
        }
        Span span = spanOf(Arrays.copyOf(entry.key(), end));
        Span earlier = plan.descending() ? Span.startingAt(span.to()) : Span.before(span.from());
        left -= Span.count(run.keys(), earlier.clip(ahead));
        ties = readApart(span);
        ties.skip(left);
    }

    @Override
    public void close() {
        entries.close();
        if (ties != null) {
            ties.close();
        }
    }

    /** Returns how many bytes of an entry its ties share, and notes whether those end in the middle of a value. */
    private int endOfTies(Cursor entry) {
        int at = plan.scan().fixedPrefix().length;
        for (int i = 0; i < plan.matched(); i++) {
            IndexColumn column = plan.scan().index().columns().get(plan.scan().fixedColumns() + i);
            int end = column.end(entry.key(), at, entry.length());
            cut = column.truncated(at, end);
            if (cut) {
                return at + column.limit();
            }
            at = end;
        }
        return at;
    }

    private Hits gather(Cursor first, byte[] shared) {
        List<Hit> hits = new ArrayList<>();
        Cursor entry = first;
        while (entry != null && Ranges.startsWith(entry, shared)) {
            if (hits.size() == SHORT_RUN) {
                return readApart(spanOf(shared));
            }
            int idOffset = plan.scan().index().stored().idOffset(entry.key(), entry.length());
            hits.add(KeyHits.at(run, shape, entry, idOffset));
            entry = entries.next();
        }
        unread = entry;
        if (plan.isComplete() && !cut) {
            Collections.reverse(hits);
            return Hits.of(hits);
        }
        return hits.size() == 1 && plan.ordering().afterId() == null ? Hits.of(hits) : sort(Hits.of(hits));
    }

    private Hits readApart(Span span) {
        List<Span> own = span.clip(ahead);
        Span later = plan.descending() ? Span.before(span.from()) : Span.startingAt(span.to());
        goOnWith(later.clip(ahead));
        return plan.isComplete() && !cut
                ? KeyHits.inIdOrder(
                        run, shape, span.from(), own, plan.ordering().behind(plan.matched()))
                : sort(KeyHits.inIndexOrder(run, shape, plan.scan().index().stored(), own));
    }

    private Hits sort(Hits hits) {
        Ordering ordering = plan.ordering();
        return (cut || ordering.afterId() != null ? ordering : ordering.behind(plan.matched())).sort(hits, keep);
    }

    private boolean nextPart() {
        if (part == plan.parts().size() - 1) {
            return false;
        }
        goOnWith(plan.parts().get(++part));
        return true;
    }

    private void goOnWith(List<Span> spans) {
        entries.close();
        ahead = spans;
        entries = new SpanCursor(run.keys(), spans, plan.descending());
    }

    private static Span spanOf(byte[] shared) {
        return new Span(shared, Ranges.afterAllStartingWith(shared));
    }
}
