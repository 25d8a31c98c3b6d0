package dev.larchdb.engine.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.TreeFormatter;

/** Writes the objects that a repository lacks into packs, since a loose file for each row would take minutes. */
final class TreeWriter implements AutoCloseable {
    /** Bounds the memory that the index of an unfinished pack takes. */
    private static final int OBJECTS_PER_PACK = 200_000;

    private static final Comparator<GitEntry> GIT_ORDER = Comparator.comparing(
            node -> (node.isTree() ? node.name() + "/" : node.name()).getBytes(UTF_8), Arrays::compareUnsigned);

    private final ObjectInserter inserter;
    private long count;

    TreeWriter(Repository repository) {
        inserter = ((ObjectDirectory) repository.getObjectDatabase()).newPackInserter();
    }

    ObjectId blob(String text) {
        return insert(Constants.OBJ_BLOB, text.getBytes(UTF_8));
    }

    ObjectId tree(List<GitEntry> nodes) {
        TreeFormatter tree = new TreeFormatter();
        nodes.stream().sorted(GIT_ORDER).forEach(node -> tree.append(node.name(), node.mode(), node.id()));
        return insert(Constants.OBJ_TREE, tree.toByteArray());
    }

    /** Writes a commit, and makes all objects visible. */
    ObjectId commit(CommitBuilder commit) throws IOException {
        ObjectId id = inserter.insert(commit);
        inserter.flush();
        return id;
    }

    private ObjectId insert(int type, byte[] content) {
        try {
            if (++count % OBJECTS_PER_PACK == 0) {
                inserter.flush();
            }
            return inserter.insert(type, content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        inserter.close();
    }
}
