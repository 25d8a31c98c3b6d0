package dev.larchdb.engine.transfer.internal.csv;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Settles a choice for a whole file: as the user says, else as the values that leave no doubt agree, else as usual. */
final class Evidence<T> {
    private final @Nullable T given;
    private final Set<T> seen = new HashSet<>();

    Evidence(@Nullable T given) {
        this.given = given;
    }

    /** Notes a value that can be read in one way only, and tells whether that agrees with what the user said. */
    boolean shows(T choice) {
        seen.add(choice);
        return given == null || given.equals(choice);
    }

    /** Returns the choice for a doubtful value, or null if there is none to be made. */
    @Nullable
    T choose(@Nullable T usual) {
        if (given != null) {
            return given;
        }
        return seen.isEmpty() ? usual : seen.size() == 1 ? seen.iterator().next() : null;
    }
}
