package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.internal.column.RowScan;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.RowMask;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All entities of a hierarchy in the order of their ids, read from the decoded leaves of their rows. */
public final class RowHits implements Hits {
    private final QueryContext run;
    private final RowMask shape;
    private final Supplier<Hits> fromExtent;
    private @Nullable RowScan scan;
    private @Nullable Hits instead;

    /** Creates the scan, which leaves it to the type's extent to skip, and to give entities that lie in no leaves. */
    public RowHits(QueryContext run, RowMask shape, Supplier<Hits> fromExtent) {
        this.run = run;
        this.shape = shape;
        this.fromExtent = fromExtent;
    }

    @Override
    public @Nullable Hit next() {
        if (scan == null && instead == null) {
            scan = RowScan.open(run.keys(), shape.type(), shape.wanted());
            instead = scan == null ? fromExtent.get() : null;
        }
        if (scan != null) {
            return scan.next() ? new Hit(run, shape, scan) : null;
        }
        return Objects.requireNonNull(instead).next();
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
