package dev.larchdb.engine.git;

import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.Contents;
import dev.larchdb.engine.transfer.internal.JsonRecords;
import dev.larchdb.engine.transfer.internal.Located;
import dev.larchdb.engine.transfer.internal.RecordSource;
import dev.larchdb.engine.transfer.internal.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads trees, and the records in files. */
record TreeReader(ObjectReader objects) {
    /** The file in the meta directory that says which format the tree has. */
    static final String FORMAT = "format";

    List<GitEntry> children(ObjectId tree) {
        try {
            List<GitEntry> children = new ArrayList<>();
            for (CanonicalTreeParser entry = new CanonicalTreeParser(null, objects, tree);
                    !entry.eof();
                    entry.next(1)) {
                children.add(
                        new GitEntry(entry.getEntryPathString(), entry.getEntryFileMode(), entry.getEntryObjectId()));
            }
            return children;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the children that hold data, and not what editors and file managers leave behind. */
    List<GitEntry> data(GitEntry directory) {
        return directory.isTree()
                ? children(directory.id()).stream()
                        .filter(node -> !node.name().startsWith("."))
                        .toList()
                : List.of();
    }

    Map<String, GitEntry> byName(ObjectId tree) {
        Map<String, GitEntry> nodes = new LinkedHashMap<>();
        children(tree).forEach(node -> nodes.put(node.name(), node));
        return nodes;
    }

    RecordSource records(GitEntry file, String path, @Nullable String type) {
        if ((file.mode().getBits() & FileMode.TYPE_MASK) != FileMode.TYPE_FILE) {
            throw new BadInputException(path, "Expected a file, but got a symbolic link or a submodule.");
        }
        try {
            return new JsonRecords(TextFile.of(path, objects.open(file.id())::openStream, null), type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the content of the format file, whose version is a known one, or null if the tree is no export. */
    @Nullable
    JsonNode format(Map<String, GitEntry> top) {
        GitEntry meta = top.get(Contents.META);
        GitEntry file =
                meta == null || !meta.isTree() ? null : byName(meta.id()).get(FORMAT);
        List<Located> found = new ArrayList<>();
        if (file != null) {
            records(file, Contents.META + "/" + FORMAT, null).forEach(found::add);
        }
        if (found.isEmpty()) {
            return null;
        }
        try {
            Contents.requireKnownVersion(found.get(0).json());
        } catch (BadValueException e) {
            throw found.get(0).refuse(e);
        }
        return found.get(0).json();
    }
}
