package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.Subjects;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What stands in the way of taking something back, and what is left out of it. */
final class Findings {

    private static final int MAX_OBSTACLES = 20;
    private static final int MAX_COMMITS = 10;
    private static final int MAX_OMISSIONS = 100;

    private final Map<String, List<KeyRange>> obstacles = new LinkedHashMap<>();
    private final Set<String> omissions = new LinkedHashSet<>();

    /** Notes an obstacle, for which the commits are to blame that changed one of the ranges. */
    void block(String reason, KeyRange... ranges) {
        if (!isFull()) {
            obstacles.putIfAbsent(reason, List.of(ranges));
        }
    }

    void omit(String sentence) {
        omissions.add(omissions.size() < MAX_OMISSIONS ? sentence : "More is left out than is listed here.");
    }

    boolean isClear() {
        return obstacles.isEmpty();
    }

    /** Tells whether there is no use in looking for more obstacles. */
    boolean isFull() {
        return obstacles.size() >= MAX_OBSTACLES;
    }

    List<String> omissions() {
        return List.copyOf(omissions);
    }

    /**
     * Returns the obstacles, each with the newest of its commits from one number to another.
     *
     * @param own the commit that is taken back, which is named only where no other is
     */
    @SuppressWarnings("unchecked")
    List<Obstacle> obstacles(History history, long own, long first, long last) {
        Map<String, List<Long>> blamed = new LinkedHashMap<>();
        obstacles.keySet().forEach(reason -> blamed.put(reason, new ArrayList<>()));
        List<byte[]> prefixes = obstacles.values().stream()
                .flatMap(List::stream)
                .map(KeyRange::from)
                .toList();
        if (first <= last && !prefixes.isEmpty()) {
            boolean indexed = prefixes.stream().allMatch(prefix -> Subjects.subjectLength(prefix, prefix.length) > 0);
            Stream<Commit> candidates = indexed
                    ? ((KeyHistory<Commit>) history).commitsUnder(prefixes, last, first)
                    : history.commits(last, first);
            candidates
                    .takeWhile(commit -> blamed.values().stream().anyMatch(found -> found.size() < MAX_COMMITS))
                    .forEachOrdered(commit -> blame(commit, commit.number() == own, blamed));
        }
        return blamed.entrySet().stream()
                .map(entry -> new Obstacle(entry.getKey(), List.copyOf(entry.getValue())))
                .toList();
    }

    private void blame(Commit commit, boolean own, Map<String, List<Long>> blamed) {
        KeyChanges changes = (KeyChanges) commit.changes();
        blamed.forEach((reason, found) -> {
            List<KeyRange> ranges = Objects.requireNonNull(obstacles.get(reason));
            if (found.size() < (own ? 1 : MAX_COMMITS)
                    && ranges.stream().anyMatch(range -> range.isChangedBy(changes))) {
                found.add(commit.number());
            }
        });
    }
}
