package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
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
public final class Sequences {
    private final Pins pins;
    private final IdSource source;
    private final Map<ByteBuffer, Counter> counters = new ConcurrentHashMap<>();

    private static final class Counter {
        final byte[] key;
        final AtomicLong last;
        final IdSource.Ids ids;

        Counter(byte[] key, long last, IdSource.Ids ids) {
            this.key = key;
            this.last = new AtomicLong(last);
            this.ids = ids;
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
    public static final class Uses {
        private final List<Use> uses = new ArrayList<>(0);

        public boolean isEmpty() {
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

    public Sequences(Pins pins, IdSource source) {
        this.pins = pins;
        this.source = source;
    }

    public long next(byte[] sequence, Uses uses) {
        Use use = use(sequence, uses);
        long id = use.counter.ids.next(use.counter.last);
        if (id == 0) {
            throw new LarchException(
                    "No id can be generated, as the highest possible one has been used. Give ids by hand.");
        }
        use.highest = id;
        return id;
    }

    public void use(byte[] sequence, long id, Uses uses) {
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
        if (known != null && !source.sharesIds()) {
            return known;
        }
        try (Pin pin = pins.pinHead()) {
            long mark = storedMark(pin.state.tree(), sequence);
            byte[] key = sequence.clone();
            Counter counter =
                    counters.computeIfAbsent(ByteBuffer.wrap(key), unused -> new Counter(key, mark, source.idsOf(key)));
            // Other instances raise the mark too.
            counter.last.accumulateAndGet(mark, Math::max);
            return counter;
        }
    }

    private static long storedMark(Tree tree, byte[] sequence) {
        TreeCursor cursor =
                new TreeCursor(tree, sequence, new KeyWriter().raw(sequence).toUpperBound(), false);
        return cursor.next() ? new KeyReader(cursor.key(), sequence.length, cursor.length()).longValue() : 0;
    }
}
