package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.column.LinkFinder;
import dev.larchdb.engine.eav.internal.column.RowFinder;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.item.internal.KeyReader;
import org.jspecify.annotations.Nullable;

/** The keys that one execution of a query reads, on one thread, and its working memory. */
public final class QueryContext implements AutoCloseable {
    /** How many entities or elements a query comes upon between two calls of its watchdog. */
    public static final int TICKS_PER_WATCH = 256;

    /** How many rows and links a query looks up the plain way, before it tries decoded leaves. */
    private static final int FEW_LOOKUPS = 32;

    public final KeyReader entry = new KeyReader(new byte[0]);
    private final Keys keys;
    private final Runnable watchdog;
    private int ticks;
    private int lookups;
    private @Nullable Finders finders;
    private @Nullable EntityReader reader;
    private @Nullable QueryContext unchecked;
    private @Nullable Scratch scratch;

    public QueryContext(Keys keys) {
        this(keys, () -> {});
    }

    /** Creates a context whose watchdog is called now and then, and stops the query by throwing. */
    public QueryContext(Keys keys, Runnable watchdog) {
        this.keys = keys;
        this.watchdog = watchdog;
    }

    /** Counts one entity or element that the query has come upon. */
    public void tick() {
        tick(1);
    }

    public void tick(int count) {
        ticks += count;
        if (ticks >= TICKS_PER_WATCH) {
            ticks = 0;
            watchdog.run();
        }
    }

    public Keys keys() {
        return keys;
    }

    public EntityReader reader() {
        if (reader == null) {
            reader = new EntityReader(keys);
        }
        return reader;
    }

    /** Returns the ids at the other end of a link: in the order of a list, else in their own. */
    public Feed<Object> others(LinkEnd end, Object id) {
        return !end.inverse() && end.link().ordered() ? reader().others(end, id) : distinctOthers(end, id);
    }

    /** Returns the ids at the other end once each and in their order, also those of a list. */
    public Feed<Object> distinctOthers(LinkEnd end, Object id) {
        Finders all = finders();
        LinkFinder finder = all == null ? null : all.links(end);
        Feed<Object> others = finder == null ? null : finder.others(id);
        return others != null ? others : reader().distinctOthers(end, id);
    }

    /** Counts one lookup of a row, and returns the finder for it unless it is to be loaded the plain way. */
    @Nullable
    RowFinder finder(RowMask shape) {
        Finders all = finders();
        return all == null ? null : all.rows(shape);
    }

    private @Nullable Finders finders() {
        if (finders == null && ++lookups > FEW_LOOKUPS) {
            finders = new Finders(keys, scratch());
        }
        return finders;
    }

    public Scratch scratch() {
        if (scratch == null) {
            scratch = keys.scratch();
        }
        return scratch;
    }

    /** Says for a log what the query has cost, given how many keys had been read before it. */
    public String describeWork(long readBefore) {
        long spilled = scratch == null ? 0 : scratch.spilledBytes();
        return (keys.keysRead() - readBefore) + " items read" + (spilled == 0 ? "" : ", " + spilled + " bytes spilled");
    }

    /** Returns the same keys for estimates, which must not make a transaction conflict. */
    public QueryContext unchecked() {
        if (unchecked == null) {
            unchecked = new QueryContext(keys.unchecked(), watchdog);
        }
        return unchecked;
    }

    @Override
    public void close() {
        if (scratch != null) {
            scratch.close();
        }
        if (unchecked != null) {
            unchecked.close();
        }
    }
}
