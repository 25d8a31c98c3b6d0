package dev.larchdb.engine;

import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeCursor;
import dev.larchdb.engine.internal.tree.TreeEditor;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands out ids from counters outside any transaction, so that drawing one is never a conflict.
 *
 * <p>Each commit raises the stored mark of the sequences that it used, after its checks. A counter starts from that
 * mark, so no committed id is given again.
 */
final class Sequences {
    private final Pins pins;
    private final Map<ByteBuffer, Counter> counters = new ConcurrentHashMap<>();

    private static final class Counter {
        final byte[] key;
        final AtomicLong last;

        Counter(byte[] key, long last) {
            this.key = key;
            this.last = new AtomicLong(last);
        }
    }

    private static final class Use {
        final Counter counter;
        long highest;

        Use(Counter counter) {
            this.counter = counter;
        }
    }

    /** The highest id that one transaction took from each sequence. */
    static final class Uses {
        private final List<Use> uses = new ArrayList<>(0);

        boolean isEmpty() {
            return uses.isEmpty();
        }

        /** Raises the stored marks that are too low, and returns those edits. */
        ChangeList raise(TreeEditor tree) {
            ChangeList edits = new ChangeList();
            for (Use use : uses) {
                long stored = storedMark(tree, use.counter.key);
                if (stored < use.highest) {
                    KeyWriter mark = new KeyWriter().raw(use.counter.key).longValue(stored);
                    if (tree.delete(mark.buffer(), mark.length())) {
                        edits.add(false, mark.buffer(), mark.length());
                    }
                    mark.truncate(use.counter.key.length).longValue(use.highest);
                    tree.insert(mark.buffer(), mark.length());
                    edits.add(true, mark.buffer(), mark.length());
                }
            }
            return edits;
        }
    }

    Sequences(Pins pins) {
        this.pins = pins;
    }

    long next(byte[] sequence, Uses uses) {
        Use use = use(sequence, uses);
        long last = use.counter.last.getAndUpdate(id -> id == Long.MAX_VALUE ? id : id + 1);
        if (last == Long.MAX_VALUE) {
            throw new LarchException(
                    "No id can be generated, as the highest possible one has been used. Give ids by hand.");
        }
        use.highest = last + 1;
        return last + 1;
    }

    void use(byte[] sequence, long id, Uses uses) {
        if (id > 0) {
            Use use = use(sequence, uses);
            use.highest = Math.max(use.highest, id);
            use.counter.last.accumulateAndGet(id, Math::max);
        }
    }

    private Use use(byte[] sequence, Uses uses) {
        for (Use use : uses.uses) {
            if (Arrays.equals(use.counter.key, sequence)) {
                return use;
            }
        }
        Use use = new Use(counter(sequence));
        uses.uses.add(use);
        return use;
    }

    private Counter counter(byte[] sequence) {
        Counter known = counters.get(ByteBuffer.wrap(sequence));
        if (known != null) {
            return known;
        }
        try (Pin pin = pins.pinHead()) {
            Counter fresh = new Counter(sequence.clone(), storedMark(pin.version.tree(), sequence));
            return counters.computeIfAbsent(ByteBuffer.wrap(fresh.key), unused -> fresh);
        }
    }

    private static long storedMark(Tree tree, byte[] sequence) {
        TreeCursor cursor =
                new TreeCursor(tree, sequence, new KeyWriter().raw(sequence).toUpperBound(), false);
        return cursor.next() ? new KeyReader(cursor.key(), sequence.length, cursor.length()).longValue() : 0;
    }
}
