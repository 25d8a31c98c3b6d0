package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.column.LinkFinder;
import dev.larchdb.engine.eav.internal.column.RowFinder;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which one execution finds rows and crosses links through decoded leaves. A query that looks up only a few
 * entities never makes one, and leaves nothing in the cache.
 */
final class Finders {
    /** A plan has a few shapes and links. Any that are made anew for each row would only pile up here. */
    private static final int MOST = 64;

    private final Keys keys;
    private final Scratch scratch;
    private final Object[] subjects = new Object[MOST];
    private final @Nullable Object[] finders = new Object[MOST];
    private int size;

    Finders(Keys keys, Scratch scratch) {
        this.keys = keys;
        this.scratch = scratch;
    }

    @Nullable
    RowFinder rows(RowMask shape) {
        int at = 0;
        while (at < size && subjects[at] != shape) {
            at++;
        }
        if (at == size && at < MOST) {
            add(shape, RowFinder.open(keys, shape.type(), shape.wanted(), scratch));
        }
        return at < size ? (RowFinder) finders[at] : null;
    }

    @Nullable
    LinkFinder links(LinkEnd end) {
        int at = 0;
        while (at < size
                && !(subjects[at] instanceof LinkEnd known
                        && known.link() == end.link()
                        && known.inverse() == end.inverse())) {
            at++;
        }
        if (at == size && at < MOST) {
            add(end, LinkFinder.open(keys, end, scratch.reservation()));
        }
        return at < size ? (LinkFinder) finders[at] : null;
    }

    private void add(Object subject, @Nullable Object finder) {
        subjects[size] = subject;
        finders[size++] = finder;
    }
}
