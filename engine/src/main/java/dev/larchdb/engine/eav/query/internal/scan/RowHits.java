package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.internal.column.RowScan;
import dev.larchdb.engine.eav.internal.column.Sieve;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.RowMask;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The entities of a hierarchy in the order of their ids, from the decoded leaves of their rows. A sieve may drop some. */
public final class RowHits implements Hits {
    private final QueryContext run;
    private final RowMask shape;
    private final Sieve sieve;
    private final Supplier<Hits> fromExtent;
    private @Nullable RowScan scan;
    private @Nullable Hits instead;
    private boolean fleeting;
    private @Nullable Hit reused;

    /** Creates the scan, which leaves it to the type's extent to skip, and to give entities that lie in no leaves. */
    public RowHits(QueryContext run, RowMask shape, Sieve sieve, Supplier<Hits> fromExtent) {
        this.run = run;
        this.shape = shape;
        this.sieve = sieve;
        this.fromExtent = fromExtent;
    }

    @Override
    public @Nullable Hit next() {
        if (scan == null && instead == null) {
            scan = RowScan.open(
                    run.keys(),
                    shape.type(),
                    shape.wanted(),
                    sieve,
                    run::tick,
                    run.scratch().reservation());
            instead = scan == null ? fromExtent.get() : null;
        }
        if (scan != null) {
            if (!scan.next()) {
                return null;
            } else if (reused != null) {
                return reused.moveTo(scan);
            }
            Hit hit = new Hit(run, shape, scan);
            reused = fleeting ? hit : null;
            return hit;
        }
        return Objects.requireNonNull(instead).next();
    }

    @Override
    public Hits fleeting() {
        fleeting = true;
        return this;
    }

    @Override
    public void skip(long count) {
        if (count > 0) {
            instead = fromExtent.get();
            instead.skip(count);
        }
    }

    @Override
    public void close() {
        if (scan != null) {
            scan.close();
        } else if (instead != null) {
            instead.close();
        } else {
            instead = () -> null;
        }
    }
}
