package dev.larchdb.engine.structure.internal;

import static dev.larchdb.engine.structure.internal.TableKeys.State.DELETED;
import static dev.larchdb.engine.structure.internal.TableKeys.State.LIVE;
import static dev.larchdb.engine.structure.internal.TableKeys.State.SCRUBBED;

import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.structure.internal.TableKeys.State;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks one record table: each id has one state, and values, index entries and references agree with the states. */
record TableCheck(Keys keys, TableKeys table, Consumer<String> problems) {
    void run() {
        for (State state : State.values()) {
            table.ids(keys, state)
                    .filter(id -> Arrays.stream(State.values()).anyMatch(s -> s != state && table.is(keys, s, id)))
                    .forEach(id -> report(id, "has more than one state"));
        }
        Map<String, @Nullable String> indexes = table.indexes(keys);
        long entries = table.idsWithValues(keys).map(id -> record(id, indexes)).sum();
        if (table.entries().count(keys) > entries) {
            problems.accept("An index of " + table + " has an entry for a value that no record has.");
        }
    }

    /** Returns the number of index entries that the record has. */
    private long record(long id, Map<String, @Nullable String> indexes) {
        if (!table.is(keys, LIVE, id) && !table.is(keys, DELETED, id)) {
            report(id, "has values, but is neither live nor deleted");
        }
        Prefix fields = table.fields().then(id);
        if (!fields.children(keys).allMatch(field -> StoredValue.isIntact(keys, field))) {
            report(id, "has a column that is not one whole value");
            return 0;
        }
        long entries = 0;
        for (Map.Entry<String, Object> field : table.read(keys, id).entrySet()) {
            String column = field.getKey();
            if (indexes.containsKey(column)) {
                if (keys.contains(
                        table.entries(column, field.getValue()).then(id).bytes())) {
                    entries++;
                } else {
                    report(id, "is missing from the index on " + column);
                }
            }
            String target = indexes.get(column);
            if (target != null && !isGiven(new TableKeys(target), field.getValue())) {
                report(id, "refers in " + column + " to an id that is free");
            }
        }
        return entries;
    }

    private boolean isGiven(TableKeys target, Object value) {
        return value instanceof Long id
                && Stream.of(LIVE, DELETED, SCRUBBED).anyMatch(state -> target.is(keys, state, id));
    }

    private void report(long id, String problem) {
        problems.accept("The record " + id + " of " + table + " " + problem + ".");
    }
}
