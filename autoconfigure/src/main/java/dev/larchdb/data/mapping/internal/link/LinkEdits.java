package dev.larchdb.data.mapping.internal.link;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;

/**
 * What saving a lazy collection has to write, in stored ids.
 *
 * @param whole whether the added ids are all that is to be linked, whatever is stored
 */
public record LinkEdits(boolean whole, Collection<Object> removed, List<Object> added) {
    /** Tells whether writing these would alter what is stored. */
    public boolean alter(LinkSide side) {
        boolean list = side.property.list;
        if (!whole) {
            return removed.stream().anyMatch(side::linked)
                    || (list ? !added.isEmpty() : !added.stream().allMatch(side::linked));
        } else if (list) {
            return !(side.distinct() ? added.stream().distinct().toList() : added).equals(side.ids());
        }
        return side.count() != new HashSet<>(added).size() || !added.stream().allMatch(side::linked);
    }
}
