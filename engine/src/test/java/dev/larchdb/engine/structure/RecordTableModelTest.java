package dev.larchdb.engine.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.ItemSpace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;

/** The column "parent" is a reference to the table itself. */
class RecordTableModelTest extends ModelContract<RecordTableModelTest.Model> {
    private static final List<String> NAMES = List.of("", "Frank", "x".repeat(3000) + "a", "x".repeat(3000) + "b");

    static final class Model {
        final TreeMap<Long, Map<String, Object>> live = new TreeMap<>();
        final TreeMap<Long, Map<String, Object>> deleted = new TreeMap<>();
        final TreeSet<Long> scrubbed = new TreeSet<>();
        final TreeSet<Long> free = new TreeSet<>();
        final List<Long> given = new ArrayList<>(List.of(0L));
        final TreeSet<String> indexes = new TreeSet<>();
    }

    @Override
    protected Model emptyModel() {
        return new Model();
    }

    @Override
    protected Model copy(Model model) {
        Model copy = new Model();
        model.live.forEach((id, values) -> copy.live.put(id, new HashMap<>(values)));
        model.deleted.forEach((id, values) -> copy.deleted.put(id, new HashMap<>(values)));
        copy.scrubbed.addAll(model.scrubbed);
        copy.free.addAll(model.free);
        copy.given.addAll(model.given.subList(1, model.given.size()));
        copy.indexes.addAll(model.indexes);
        return copy;
    }

    @Override
    protected void step(Transaction tx, Model model, Random random) {
        RecordTable table = RecordTable.of(tx, "table");
        assertThat(table.addReference("parent", "table")).isEqualTo(model.indexes.add("parent"));
        long id = any(random, model.given);
        switch (random.nextInt(12)) {
            case 0, 1, 2, 3 -> insert(table, model, anyValues(model, random));
            case 4, 5 -> update(table, model, id, anyValues(model, random));
            case 6, 7 -> assertThat(table.delete(id)).isEqualTo(move(id, model.live, model.deleted));
            case 8 -> assertThat(table.undelete(id)).isEqualTo(move(id, model.deleted, model.live));
            case 9 -> {
                boolean had = model.live.remove(id) != null || model.deleted.remove(id) != null;
                assertThat(table.scrub(id)).isEqualTo(had && model.scrubbed.add(id));
            }
            case 10 -> {
                model.scrubbed.addAll(model.deleted.keySet());
                model.deleted.clear();
                assertThat(table.reclaimIds()).isEqualTo(model.scrubbed.size());
                model.live.values().forEach(values -> model.scrubbed.forEach(gone -> values.remove("parent", gone)));
                model.free.addAll(model.scrubbed);
                model.scrubbed.clear();
            }
            default ->
                assertThat(
                                random.nextBoolean()
                                        ? table.addIndex("name") == model.indexes.add("name")
                                        : table.dropIndex("name") == model.indexes.remove("name"))
                        .isTrue();
        }
    }

    @Override
    protected void assertSame(ItemSpace space, Model model) {
        RecordTable table = RecordTable.of(space, "table");
        List<TableRecord> all = model.live.entrySet().stream()
                .map(entry -> new TableRecord(entry.getKey(), entry.getValue()))
                .toList();
        assertThat(table.select()).isEqualTo(all);
        assertThat(table.size()).isEqualTo(all.size());
        assertThat(table.indexedColumns()).isEqualTo(model.indexes);
        assertThat(table.column("name", String.class))
                .isEqualTo(all.stream().map(row -> row.get("name")).toArray());
        for (long id : model.given) {
            assertThat(table.fetch(id).map(TableRecord::values)).isEqualTo(Optional.ofNullable(model.live.get(id)));
            assertThat(table.find("parent", id)).isEqualTo(having(all, "parent", id));
        }
        NAMES.forEach(name -> assertThat(table.find("name", name)).isEqualTo(having(all, "name", name)));
        for (int from : List.of(0, 2, -3, -1000, 1000)) {
            for (int to : List.of(0, 5, -1, -1000, 1000)) {
                int start = clamp(from, all.size());
                assertThat(table.select(from, to))
                        .isEqualTo(all.subList(start, Math.max(start, clamp(to, all.size()))));
            }
        }
    }

    private static void insert(RecordTable table, Model model, Map<String, Object> values) {
        long id = table.insert(values);
        if (model.free.isEmpty()) {
            assertThat(model.given).allMatch(earlier -> earlier < id);
            model.given.add(id);
        } else {
            assertThat(id).isEqualTo(model.free.pollFirst());
        }
        values.values().removeIf(Objects::isNull);
        model.live.put(id, values);
    }

    private static void update(RecordTable table, Model model, long id, Map<String, Object> values) {
        if (model.live.containsKey(id)) {
            table.update(id, values);
            model.live.get(id).putAll(values);
            model.live.get(id).values().removeIf(Objects::isNull);
        } else {
            assertThatThrownBy(() -> table.update(id, values)).isInstanceOf(NoSuchElementException.class);
        }
    }

    private static Map<String, Object> anyValues(Model model, Random random) {
        Map<String, Object> values = new HashMap<>();
        values.put("name", random.nextInt(4) == 0 ? null : any(random, NAMES));
        values.put("other", anyValue(random));
        values.put("parent", model.live.isEmpty() ? null : any(random, List.copyOf(model.live.keySet())));
        values.remove(any(random, List.of("name", "other", "parent", "none")));
        return values;
    }

    private static boolean move(long id, Map<Long, Map<String, Object>> from, Map<Long, Map<String, Object>> to) {
        return from.containsKey(id) && to.put(id, from.remove(id)) == null;
    }

    private static List<TableRecord> having(List<TableRecord> all, String column, Object value) {
        return all.stream().filter(row -> value.equals(row.get(column))).toList();
    }

    private static int clamp(int position, int size) {
        return position < 0 ? Math.max(0, size + position) : Math.min(position, size);
    }
}
