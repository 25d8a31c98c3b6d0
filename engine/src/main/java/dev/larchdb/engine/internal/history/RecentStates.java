package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.internal.state.DatabaseState;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The past states that were asked for lately, least recent first. Its owner locks it.
 *
 * <p>A state's weight is the most heap that its unwritten pages can take. One whose pages are all written weighs nothing,
 * since the cache may drop those. The last two states stay whatever they weigh.
 */
final class RecentStates {
    private static final int ALWAYS = 2;
    private static final int MOST = 256;
    private static final long IDLE_NANOS = TimeUnit.MINUTES.toNanos(5);

    private record Kept(DatabaseState state, long weight, long usedAt) {}

    private final long budget;
    private final Map<Long, Kept> states = new LinkedHashMap<>();
    private final Set<Long> crowdedOut = new LinkedHashSet<>();

    RecentStates(long budget) {
        this.budget = budget;
    }

    /** Returns the state that is nearest to a commit, if there is any. */
    @Nullable
    DatabaseState nearest(long commit) {
        Kept nearest = states.remove(commit);
        if (nearest != null) {
            states.put(commit, new Kept(nearest.state, nearest.weight, System.nanoTime()));
            return nearest.state;
        }
        for (Kept kept : states.values()) {
            if (nearest == null || Math.abs(kept.state.number() - commit) < Math.abs(nearest.state.number() - commit)) {
                nearest = kept;
            }
        }
        return nearest == null ? null : nearest.state;
    }

    boolean has(long commit) {
        return states.containsKey(commit);
    }

    long weightOf(long commit) {
        Kept kept = states.get(commit);
        return kept == null ? 0 : kept.weight;
    }

    /** Tells whether a commit's state was here lately, and had to go for its weight. */
    boolean wasCrowdedOut(long commit) {
        return crowdedOut.contains(commit);
    }

    void add(DatabaseState state, long weight) {
        crowdedOut.remove(state.number());
        states.remove(state.number());
        states.put(state.number(), new Kept(state, weight, System.nanoTime()));
        long total = states.values().stream().mapToLong(Kept::weight).sum();
        Iterator<Kept> oldestFirst = states.values().iterator();
        for (int spare = states.size() - ALWAYS; spare > 0; spare--) {
            Kept kept = oldestFirst.next();
            if (states.size() > MOST || (total > budget && kept.weight > 0)) {
                oldestFirst.remove();
                total -= kept.weight;
                if (kept.weight > 0 && total + kept.weight > budget) {
                    noteCrowdedOut(kept.state.number());
                }
            }
        }
    }

    /** Returns the states that are still wanted, and lets go of those that would only keep pages from being freed. */
    List<DatabaseState> inUse() {
        long now = System.nanoTime();
        Iterator<Kept> oldestFirst = states.values().iterator();
        while (states.size() > ALWAYS && now - oldestFirst.next().usedAt > IDLE_NANOS) {
            oldestFirst.remove();
        }
        List<DatabaseState> inUse = new ArrayList<>(states.size());
        states.values().forEach(kept -> inUse.add(kept.state));
        return inUse;
    }

    void forgetBefore(long commit) {
        states.keySet().removeIf(number -> number < commit);
    }

    void clear() {
        states.clear();
    }

    private void noteCrowdedOut(long commit) {
        crowdedOut.add(commit);
        if (crowdedOut.size() > MOST) {
            crowdedOut.remove(crowdedOut.iterator().next());
        }
    }
}
