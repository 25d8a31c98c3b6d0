package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.jpql.internal.block.Rank;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is wanted of the rows of a from clause.
 *
 * @param order the keys that rows are to be sorted by, before the order of their sources; null if any order will do
 * @param onlyFirst whether one row is enough for each of the first source that was written
 * @param skip how many rows, in that order, are not wanted
 * @param reach how many are skipped and wanted together
 * @param everyRow whether each row will be read anyway, and not only counted or passed over
 */
public record Demand(@Nullable List<Rank> order, boolean onlyFirst, long skip, long reach, boolean everyRow) {
    public static final Demand EVERY_ROW = new Demand(null, false, 0, Hits.UNLIMITED, true);
    public static final Demand ANY_ORDER = new Demand(null, false, 0, Hits.UNLIMITED);

    public Demand(@Nullable List<Rank> order, boolean onlyFirst, long skip, long reach) {
        this(order, onlyFirst, skip, reach, false);
    }
}
