package dev.larchdb.engine.eav.internal.undo;

import java.util.List;
import java.util.stream.Collectors;

/** A reason for which nothing is changed, with the commits that brought it about, newest first. */
public record Obstacle(String reason, List<Long> commits) {

    /** Returns the reason as a sentence that names the commits. */
    public String sentence() {
        String numbers = commits.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return reason + (commits.isEmpty() ? "" : " (commit" + (commits.size() > 1 ? "s " : " ") + numbers + ")") + ".";
    }
}
