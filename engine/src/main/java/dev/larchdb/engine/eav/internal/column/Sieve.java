package dev.larchdb.engine.eav.internal.column;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Passes over rows that are sure to fail a test of one value, by a loop over its column that makes nothing for a row. A row
 * at which it stops may still fail, so the test itself has the last word.
 */
public interface Sieve {
    /** Stops at every row. */
    Sieve NONE = (block, from, to) -> from;

    /** Returns the first of some rows that may pass, or their end. */
    int next(RowBlock block, int from, int to);

    /** Stops at whole numbers from one to another, both included. */
    static Sieve between(int slot, long low, long high) {
        return (block, from, to) ->
                block.column(slot) instanceof WholeNumbers numbers ? numbers.firstBetween(low, high, from, to) : from;
    }

    /** Stops at the immutable values that pass a test, which is also asked about missing ones. */
    static Sieve passing(int slot, Predicate<@Nullable Object> test) {
        return (block, from, to) ->
                block.column(slot) instanceof SharedValues values ? values.firstPassing(test, from, to) : from;
    }

    /** Stops at texts that contain another, or at all if that has no part which can be sought in their bytes. */
    static Sieve containing(int slot, String text, boolean ignoreCase) {
        Needle needle = Needle.within(text, ignoreCase);
        return needle == null
                ? NONE
                : (block, from, to) ->
                        block.column(slot) instanceof SharedValues values ? values.firstWith(needle, from, to) : from;
    }

    /** Stops where two sieves both do. */
    @SuppressWarnings("ReferenceEquality") // A shortcut.
    default Sieve and(Sieve other) {
        if (this == NONE || other == NONE) {
            return this == NONE ? other : this;
        }
        return (block, from, to) -> {
            int row = next(block, from, to);
            while (row < to) {
                int later = other.next(block, row, to);
                if (later == row) {
                    break;
                }
                row = next(block, later, to);
            }
            return row;
        };
    }
}
