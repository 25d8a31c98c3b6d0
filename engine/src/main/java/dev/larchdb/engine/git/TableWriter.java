package dev.larchdb.engine.git;

import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.Located;
import dev.larchdb.engine.transfer.internal.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Pours a table's records, as they come, into the directories of the last export.
 *
 * <p>A directory takes the keys from its first row's to its last row's, so its name stays true. A row that falls in no
 * such range lies beside the directories until it has enough neighbours to form one.
 */
final class TableWriter {
    private final Table table;
    private final TreeReader reader;
    private final TreeWriter writer;
    private final boolean packed;
    private final boolean namesHold;
    private final Runnable progress;
    private final Iterator<ObjectNode> records;
    private @Nullable Pending pending;

    private record Pending(JsonNode json, Table.Key key) {}

    /** A directory or a page of the last export. */
    private record Range(GitEntry node, Table.Key low, Table.Key high) {
        boolean reaches(Range next) {
            return high.compareTo(next.low) >= 0;
        }
    }

    /** Starts a table. Unless {@code namesHold}, each directory is named anew by the rows that it gets. */
    TableWriter(
            Table table, TreeReader reader, TreeWriter writer, boolean packed, boolean namesHold, Runnable progress) {
        this.table = table;
        this.reader = reader;
        this.writer = writer;
        this.packed = packed;
        this.namesHold = namesHold;
        this.progress = progress;
        this.records = table.records().get();
    }

    /** Returns the table's tree, or null if it has no records. */
    @Nullable
    ObjectId write(@Nullable GitEntry old) {
        advance();
        return fill(old == null ? List.of() : reader.data(old), key -> true).closeAsTable();
    }

    private RangeDirectory fill(List<GitEntry> old, Predicate<Table.Key> within) {
        Map<String, @Nullable String> numbers = new HashMap<>();
        List<Range> ranges = new ArrayList<>();
        for (GitEntry node : old) {
            if (node.isTree() || node.name().endsWith(FileNames.PAGE)) {
                Table.Key low = edge(node, true);
                Table.Key high = edge(node, false);
                if (low != null && high != null) {
                    ranges.add(new Range(node, low, high));
                }
            } else {
                numbers.put(node.officialName(), node.number());
            }
        }
        RangeDirectory directory = new RangeDirectory(writer, packed);
        for (int i = 0; i < ranges.size(); i++) {
            Range range = ranges.get(i);
            Range next = i + 1 < ranges.size() ? ranges.get(i + 1) : null;
            // Ranges overlap only where someone has put a row in the wrong one.
            Predicate<Table.Key> inside = next != null && range.reaches(next)
                    ? key -> key.compareTo(next.low) < 0
                    : key -> key.compareTo(range.high) <= 0;
            take(directory, numbers, within.and(key -> key.compareTo(range.low) < 0));
            fill(reader.data(range.node), within.and(inside))
                    .closeAsRange(
                            range.node.number(), namesHold ? FileNames.withoutPage(range.node.officialName()) : null)
                    .forEach(directory::add);
        }
        take(directory, numbers, within);
        return directory;
    }

    private void take(RangeDirectory directory, Map<String, @Nullable String> numbers, Predicate<Table.Key> within) {
        for (; pending != null && within.test(pending.key); advance()) {
            String name = FileNames.row(pending.key);
            directory.addRow(name, numbers.get(name), pending.json);
            progress.run();
        }
    }

    private void advance() {
        JsonNode json = records.hasNext() ? records.next() : null;
        pending = json == null ? null : new Pending(json, table.key().apply(json));
    }

    /** Returns the key of the first or last record that can be read in or below a node. */
    private Table.@Nullable Key edge(GitEntry node, boolean first) {
        List<GitEntry> children = reader.data(node);
        for (int i = 0; i < children.size(); i++) {
            Table.Key key = edge(children.get(first ? i : children.size() - 1 - i), first);
            if (key != null) {
                return key;
            }
        }
        try {
            List<Located> found = new ArrayList<>();
            reader.records(node, node.name(), null).forEach(found::add);
            return found.isEmpty()
                    ? null
                    : table.key().apply(found.get(first ? 0 : found.size() - 1).json());
        } catch (BadInputException | IllegalArgumentException noRecordOfThisTable) {
            return null;
        }
    }
}
