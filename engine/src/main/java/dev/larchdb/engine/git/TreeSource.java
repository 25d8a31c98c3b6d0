package dev.larchdb.engine.git;

import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.Contents;
import dev.larchdb.engine.transfer.internal.Located;
import dev.larchdb.engine.transfer.internal.RecordSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** The records of a tree. Each says what it is, so names and sort numbers matter only for the order of parts. */
record TreeSource(TreeReader reader, ObjectId tree, String name) implements RecordSource {
    private static final int MAX_DEPTH = 200;

    @Override
    public void forEach(Consumer<Located> action) {
        Map<String, GitEntry> top = reader.byName(tree);
        if (reader.format(top) == null) {
            throw new LarchException(
                    name + " holds no database: it lacks " + Contents.META + "/" + TreeReader.FORMAT + ".");
        }
        for (String schema : Contents.SCHEMAS) {
            GitEntry directory = top.get(schema);
            List<GitEntry> tables = new ArrayList<>(directory == null ? List.of() : reader.data(directory));
            tables.sort(Comparator.comparing(
                    table -> !(schema.equals(Contents.META) && table.name().equals(Contents.TYPES))));
            for (GitEntry table : tables) {
                walk(table, schema, table.isTree() ? table.name() : null, 0, action);
            }
        }
    }

    private void walk(GitEntry node, String parent, @Nullable String table, int depth, Consumer<Located> action) {
        String path = parent + "/" + node.name();
        if (depth > MAX_DEPTH) {
            throw new BadInputException(path, "Directories lie more than " + MAX_DEPTH + " deep.");
        } else if (node.isTree()) {
            reader.data(node).forEach(child -> walk(child, path, table, depth + 1, action));
            return;
        }
        boolean[] any = {false};
        reader.records(node, path, table).forEach(record -> {
            any[0] = true;
            action.accept(record);
        });
        if (!any[0]) {
            throw new BadInputException(path, "The file is empty. To delete a row, remove its file.");
        }
    }
}
