package dev.larchdb.engine.internal.spill;

import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Comparator;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One mutable state for each of any number of keys. When the table outgrows its memory it is spilled and begun anew,
 * and the partial states of each key are merged at the end. Of keys that compare as equal, the first stays.
 */
public final class Grouping<K, S> implements AutoCloseable {
    private static final int ENTRY = 64;

    private final ScratchSpace scratch;
    private final Form<K> keys;
    private final ToIntFunction<? super K> hash;
    private final Comparator<? super K> order;
    private final Form<S> states;
    private final Supplier<S> fresh;
    private final BinaryOperator<S> merge;
    private final Reservation memory;
    private final boolean steady;
    private GroupTable<K, S> table;
    private @Nullable SortedRuns<Map.Entry<K, S>> runs;
    private GroupTable.@Nullable Group<K, S> lent;
    private long heaviestKey;
    private long heaviestState;
    private boolean full;

    Grouping(
            ScratchSpace scratch,
            Form<K> keys,
            ToIntFunction<? super K> hash,
            Comparator<? super K> order,
            Form<S> states,
            Supplier<S> fresh,
            BinaryOperator<S> merge) {
        this.scratch = scratch;
        this.keys = keys;
        this.hash = hash;
        this.order = order;
        this.states = states;
        this.fresh = fresh;
        this.merge = merge;
        this.memory = scratch.reservation();
        this.steady = states.isSteady();
        this.table = new GroupTable<>(order);
    }

    /** Returns a state of the key, which the caller may change until its next call. The key must never change. */
    public S stateOf(K key) {
        weighLent();
        if (full || table.isCrowded()) {
            spill();
        }
        int code = hash.applyAsInt(key);
        GroupTable.Group<K, S> group = table.find(key, code);
        if (group == null) {
            K kept = keys.held(key);
            long weight = keys.weigh(kept);
            heaviestKey = Math.max(heaviestKey, weight);
            full = !memory.grow(ENTRY + weight);
            group = new GroupTable.Group<>(kept, fresh.get());
            table.add(group, code);
            lent = group;
        } else if (!steady) {
            lent = group;
        }
        return group.state;
    }

    /** Ends the input and gives the groups in the order of their keys. This is closed with the feed, or at its end. */
    public Feed<Map.Entry<K, S>> groups() {
        weighLent();
        Feed<Map.Entry<K, S>> all = runs == null ? sortedTable() : spill().merged(heaviestKey + heaviestState);
        return new Result<>(all, Long.MAX_VALUE, this::close);
    }

    /** As {@link #groups}, but spares the sort where all groups are in memory. */
    public Feed<Map.Entry<K, S>> groupsInAnyOrder() {
        return runs != null ? groups() : new Result<>(unsortedTable(), Long.MAX_VALUE, this::close);
    }

    @Override
    public void close() {
        table = new GroupTable<>(order);
        memory.close();
        if (runs != null) {
            runs.free();
        }
    }

    private void weighLent() {
        if (lent != null) {
            long weight = states.weigh(lent.state);
            heaviestState = Math.max(heaviestState, weight);
            full |= !memory.grow(weight - lent.weight);
            lent.weight = weight;
            lent = null;
        }
    }

    private Feed<Map.Entry<K, S>> sortedTable() {
        table.groups().sort((a, b) -> order.compare(a.key, b.key));
        return unsortedTable();
    }

    private Feed<Map.Entry<K, S>> unsortedTable() {
        return Feed.of(table.groups()).map(group -> Map.entry(group.key, group.state));
    }

    private SortedRuns<Map.Entry<K, S>> spill() {
        if (runs == null) {
            runs = new SortedRuns<>(
                    scratch,
                    new Entries(),
                    Map.Entry.comparingByKey(order),
                    (a, b) -> Map.entry(a.getKey(), merge.apply(a.getValue(), b.getValue())),
                    Long.MAX_VALUE);
        }
        runs.add(sortedTable());
        table = new GroupTable<>(order);
        memory.close();
        full = false;
        return runs;
    }

    private final class Entries implements Form<Map.Entry<K, S>> {
        @Override
        public long weigh(Map.Entry<K, S> entry) {
            return ENTRY + keys.weigh(entry.getKey()) + states.weigh(entry.getValue());
        }

        @Override
        public void write(KeyWriter out, Map.Entry<K, S> entry) {
            keys.write(out, entry.getKey());
            states.write(out, entry.getValue());
        }

        @Override
        public Map.Entry<K, S> read(KeyReader in) {
            return Map.entry(keys.read(in), states.read(in));
        }
    }
}
