package dev.larchdb.jpa.internal.error;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.data.mapping.MappingException;

/** What Larch cannot do for an application, gathered so that it is all reported at once. */
public final class Obstacles {
    private final Set<String> found = new LinkedHashSet<>();

    /** Notes one obstacle, in sentences that name its place and its remedy. */
    public void add(String obstacle) {
        found.add(obstacle);
    }

    /** Runs a step of reading, and notes why it was refused if it was. */
    public void attempt(Runnable step) {
        try {
            step.run();
        } catch (MappingException e) {
            add(String.valueOf(e.getMessage()));
        }
    }

    public boolean isEmpty() {
        return found.isEmpty();
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new ObstaclesException(List.copyOf(found));
        }
    }
}
