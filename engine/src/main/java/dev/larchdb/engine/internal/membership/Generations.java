package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import java.util.ArrayDeque;
import java.util.List;

/**
 * The checkpoints that an instance's trees are built on, oldest first.
 *
 * <p>A tree of some generation has pages of that or a later checkpoint, of later commits by reference, and of those that
 * the instance wrote since it began to adopt the generation. A pin counts for the generation in which it was opened, so
 * readers need do nothing to be counted.
 */
final class Generations {
    /** What a lease must claim for the trees of one generation. */
    record Claim(long generation, long firstPage) {}

    private record Ended(Claim claim, long at) {}

    private final ArrayDeque<Ended> ended = new ArrayDeque<>();
    private final Pins pins;
    private Claim current;

    Generations(Pins pins, Claim first) {
        this.pins = pins;
        this.current = first;
    }

    synchronized long current() {
        return current.generation;
    }

    /** Notes that the head and the past are now built on another generation. */
    synchronized void enter(Claim next) {
        ended.addLast(new Ended(current, System.nanoTime()));
        current = next;
    }

    synchronized Claim oldestInUse() {
        List<Pin> open = pins.open();
        while (!ended.isEmpty() && open.stream().noneMatch(pin -> pin.wasOpenedBy(ended.getFirst().at))) {
            ended.removeFirst();
        }
        return ended.isEmpty() ? current : ended.getFirst().claim;
    }
}
