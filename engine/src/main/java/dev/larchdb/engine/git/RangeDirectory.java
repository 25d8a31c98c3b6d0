package dev.larchdb.engine.git;

import dev.larchdb.engine.json.internal.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A directory of a table while it is being filled, in the order of keys.
 *
 * <p>Whenever more than {@value #LONGEST_RUN} neighbours have the same height, the first {@value #FAN_OUT} are written
 * as a directory, which bounds the memory. If that makes one as tall as this one, this one has split. Otherwise
 * nothing moves, since to Git a renamed directory is a change of every file in it.
 */
final class RangeDirectory {
    static final int FAN_OUT = 100;
    private static final int LONGEST_RUN = 150;

    private final TreeWriter writer;
    private final boolean packed;
    private final List<Entry> entries = new ArrayList<>();
    private int tallestGiven;

    /**
     * A row, whose height is 0, or a page or a directory.
     *
     * @param number its sort number in the last export
     * @param first the name of its first row
     * @param content the id of its blob or tree, or the JSON of a row that may yet go into a page
     */
    record Entry(
            @Nullable String number,
            String name,
            String first,
            String last,
            int height,
            FileMode mode,
            Object content) {
        Entry numbered(@Nullable String other) {
            return new Entry(other, name, first, last, height, mode, content);
        }
    }

    RangeDirectory(TreeWriter writer, boolean packed) {
        this.writer = writer;
        this.packed = packed;
    }

    void addRow(String name, @Nullable String number, JsonNode json) {
        add(new Entry(number, name, name, name, 0, FileMode.REGULAR_FILE, packed ? json : file(json)));
    }

    void add(Entry entry) {
        entries.add(entry);
        tallestGiven = Math.max(tallestGiven, entry.height);
        for (int end = entries.size(); ; ) {
            int start = end - 1;
            while (start > 0 && entries.get(start - 1).height == entries.get(end - 1).height) {
                start--;
            }
            if (end - start <= LONGEST_RUN) {
                return;
            }
            wrap(start, start + FAN_OUT);
            end = start + 1;
        }
    }

    /** Returns the tree of a whole table, or null for an empty one. */
    @Nullable
    ObjectId closeAsTable() {
        if (entries.isEmpty()) {
            return null;
        }
        if (!split() && packed && tallest() == 0) {
            wrap(0, entries.size());
        }
        return tree(entries);
    }

    /** Returns what takes the place of a directory or page: nothing, itself, or the ones that it has split into. */
    List<Entry> closeAsRange(@Nullable String number, @Nullable String name) {
        if (entries.isEmpty()) {
            return List.of();
        } else if (!split()) {
            return List.of(range(entries, name).numbered(number));
        }
        return IntStream.range(0, entries.size())
                .mapToObj(i -> entries.get(i).numbered(i == 0 ? number : null))
                .toList();
    }

    /** If this has grown taller or too wide, gathers all entries into ranges of the greatest height. */
    private boolean split() {
        int height = tallest();
        if (height == tallestGiven) {
            if (entries.size() <= LONGEST_RUN * (height + 1)) {
                return false;
            }
            height++;
        }
        for (int level = 1; level <= height; level++) {
            gather(level, level == height ? 1 : LONGEST_RUN - FAN_OUT);
        }
        return true;
    }

    /** Wraps the runs of entries below a height, where they are at least so long. */
    private void gather(int height, int shortest) {
        for (int start = 0; start < entries.size(); start++) {
            int end = start;
            while (end < entries.size() && entries.get(end).height < height) {
                end++;
            }
            int length = end - start;
            if (length < shortest) {
                start = end;
                continue;
            }
            for (; length > FAN_OUT; length -= FAN_OUT, start++) {
                wrap(start, start + FAN_OUT);
            }
            wrap(start, start + length);
        }
    }

    private void wrap(int start, int end) {
        List<Entry> run = entries.subList(start, end);
        Entry range = range(run.stream().map(entry -> entry.numbered(null)).toList(), null)
                .numbered(run.get(0).number);
        run.clear();
        entries.add(start, range);
    }

    private Entry range(List<Entry> members, @Nullable String oldName) {
        String first = members.get(0).first;
        String last = members.get(members.size() - 1).last;
        String name = oldName == null ? FileNames.range(first, last) : oldName;
        int height = 1 + members.stream().mapToInt(Entry::height).max().orElse(0);
        if (packed && height == 1) {
            String page = members.stream()
                    .map(row -> Json.line((JsonNode) row.content) + "\n")
                    .collect(Collectors.joining());
            return new Entry(
                    null, name + FileNames.PAGE, first, last, height, FileMode.REGULAR_FILE, writer.blob(page));
        }
        return new Entry(null, name, first, last, height, FileMode.TREE, tree(members));
    }

    private ObjectId tree(List<Entry> members) {
        List<String> numbers =
                SortNumbers.complete(members.stream().map(Entry::number).toList());
        List<GitEntry> nodes = new ArrayList<>();
        for (Entry entry : members) {
            ObjectId id = entry.content instanceof JsonNode json ? file(json) : (ObjectId) entry.content;
            nodes.add(new GitEntry(numbers.get(nodes.size()) + " " + entry.name, entry.mode, id));
        }
        return writer.tree(nodes);
    }

    private ObjectId file(JsonNode record) {
        return writer.blob(Json.lines(record) + "\n");
    }

    private int tallest() {
        return entries.stream().mapToInt(Entry::height).max().orElse(0);
    }
}
