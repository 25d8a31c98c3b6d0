package dev.larchdb.jpa.internal.error;

import jakarta.persistence.PersistenceException;
import java.util.List;
import java.util.stream.Collectors;

/** Stops the start of an application that needs something which Larch cannot do. */
public final class ObstaclesException extends PersistenceException {
    private static final long serialVersionUID = 1L;

    private final transient List<String> obstacles;

    ObstaclesException(List<String> obstacles) {
        super("Larch cannot be this application's JPA provider until these are changed:"
                + obstacles.stream().map(each -> "\n  - " + each).collect(Collectors.joining()));
        this.obstacles = obstacles;
    }

    public List<String> obstacles() {
        return obstacles;
    }
}
