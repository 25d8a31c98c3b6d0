package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.column.RowScan;
import dev.larchdb.engine.eav.internal.column.Sieve;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.RowMask;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The entities of a type in the order of their ids, from the decoded leaves of their rows. A sieve may drop some. */
public final class RowHits implements Hits {
    /** A subtype that has less than one in so many of its hierarchy's entities is faster to find by its extent. */
    private static final int RARE = 8;

    private final QueryContext run;
    private final RowMask shape;
    private final Sieve sieve;
    private final Supplier<Hits> fromExtent;
    private @Nullable RowScan scan;
    private @Nullable Hits instead;
    private boolean fleeting;
    private @Nullable Hit reused;

    /** Creates the scan, which leaves it to the type's extent to skip, and to give the entities that it cannot. */
    public RowHits(QueryContext run, RowMask shape, Sieve sieve, Supplier<Hits> fromExtent) {
        this.run = run;
        this.shape = shape;
        this.sieve = sieve;
        this.fromExtent = fromExtent;
    }

    @Override
    public @Nullable Hit next() {
        StoredType type = shape.type();
        if (scan == null && instead == null) {
            scan = isRare(type)
                    ? null
                    : RowScan.open(
                            run.keys(),
                            type,
                            shape.wanted(),
                            sieve,
                            run::tick,
                            run.scratch().reservation());
            instead = scan == null ? fromExtent.get() : null;
        }
        if (scan == null) {
            return Objects.requireNonNull(instead).next();
        }
        while (scan.next()) {
            Hit hit = reused == null ? new Hit(run, shape, scan) : reused.moveTo(scan);
            if (fleeting && reused == null) {
                reused = hit;
            }
            StoredType own = type.parent() == null ? type : hit.type();
            if (own != null && own.isA(type)) {
                return hit;
            }
        }
        return null;
    }

    private boolean isRare(StoredType type) {
        if (type.parent() == null) {
            return false;
        }
        EntityReader counts = run.unchecked().reader();
        return RARE * counts.count(type) < counts.count(type.root());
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
