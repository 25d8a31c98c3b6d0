package dev.larchdb.engine.git;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.Contents;
import dev.larchdb.engine.transfer.internal.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.StatusCommand;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.dircache.DirCacheCheckout;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.RepositoryState;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Makes one commit of a snapshot, laid out as much like its parent as can be. */
final class Exporter {
    private static final String TRAILER = "Larch-Commit";

    private final Repository repository;
    private final @Nullable Boolean pages;
    private final LongConsumer progress;
    private long count;

    Exporter(Repository repository, @Nullable Boolean pages, LongConsumer progress) {
        this.repository = repository;
        this.pages = pages;
        this.progress = progress;
    }

    GitRepository.Export export(Snapshot snapshot, @Nullable String subject) throws IOException {
        if (hasUncommittedChanges(repository)) {
            throw new LarchException(
                    place() + " has changes that are not committed, or a merge under way. Commit or stash them first.");
        }
        ObjectId head = repository.resolve(Constants.HEAD);
        try (ObjectReader objects = repository.newObjectReader();
                RevWalk walk = new RevWalk(objects);
                TreeWriter writer = new TreeWriter(repository)) {
            RevCommit parent = head == null ? null : walk.parseCommit(head);
            ObjectId tree = tree(snapshot, new TreeReader(objects), writer, parent);
            ObjectId commit = writer.commit(commit(snapshot, subject, tree, parent));
            if (!repository.isBare()) {
                DirCacheCheckout checkout = new DirCacheCheckout(
                        repository, parent == null ? null : parent.getTree(), repository.lockDirCache(), tree);
                checkout.setFailOnConflict(true);
                checkout.checkout();
            }
            moveHead(head, commit);
            return new GitRepository.Export(
                    commit.name(), tree.name(), parent == null || !tree.equals(parent.getTree()));
        }
    }

    private ObjectId tree(Snapshot snapshot, TreeReader reader, TreeWriter writer, @Nullable RevCommit parent) {
        Map<String, GitEntry> old = parent == null ? Map.of() : reader.byName(parent.getTree());
        JsonNode format = reader.format(old);
        if (format == null && Contents.SCHEMAS.stream().anyMatch(old::containsKey)) {
            throw new LarchException(place() + " holds no export, but has some of the directories " + Contents.SCHEMAS
                    + " that one would replace. Use another repository.");
        }
        boolean wasPacked = format != null && format.path("pages").asBoolean(false);
        boolean packed = pages == null ? wasPacked : pages;
        // People who add a row do not rename its directory.
        boolean namesHold = parent != null && !parent.getFooterLines(TRAILER).isEmpty();

        List<GitEntry> top = new ArrayList<>(old.values());
        top.removeIf(node -> Contents.SCHEMAS.contains(node.name()));
        List<Table> all = Contents.of(snapshot);
        for (String schema : Contents.SCHEMAS) {
            GitEntry oldSchema = old.get(schema);
            Map<String, GitEntry> oldTables = oldSchema == null || !oldSchema.isTree() || packed != wasPacked
                    ? Map.of()
                    : reader.byName(oldSchema.id());
            List<GitEntry> tables = new ArrayList<>();
            if (schema.equals(Contents.META)) {
                tables.add(new GitEntry(
                        TreeReader.FORMAT,
                        FileMode.REGULAR_FILE,
                        writer.blob(Json.lines(Contents.header().put("pages", packed)) + "\n")));
            }
            Set<String> taken = new HashSet<>();
            for (Table table : all) {
                if (table.schema().equals(schema)) {
                    String name = FileNames.table(table.name(), taken);
                    ObjectId id = new TableWriter(
                                    table,
                                    reader,
                                    writer,
                                    packed && table.small(),
                                    namesHold,
                                    () -> progress.accept(++count))
                            .write(oldTables.get(name));
                    if (id != null) {
                        tables.add(new GitEntry(name, FileMode.TREE, id));
                    }
                }
            }
            if (!tables.isEmpty()) {
                top.add(new GitEntry(schema, FileMode.TREE, writer.tree(tables)));
            }
        }
        return writer.tree(top);
    }

    private CommitBuilder commit(
            Snapshot snapshot, @Nullable String subject, ObjectId tree, @Nullable ObjectId parent) {
        PersonIdent author = new PersonIdent(setting("name", "Larch"), setting("email", "larch@localhost"));
        CommitBuilder commit = new CommitBuilder();
        commit.setTreeId(tree);
        commit.setParentIds(parent == null ? List.of() : List.of(parent));
        commit.setAuthor(author);
        commit.setCommitter(author);
        commit.setMessage(
                (subject == null || subject.isBlank() ? "Export commit " + snapshot.commitNumber() : subject.strip())
                        + "\n\n" + TRAILER + ": " + snapshot.commitNumber() + "\nLarch-Time: " + snapshot.time()
                        + "\n");
        return commit;
    }

    private String setting(String name, String fallback) {
        String value = repository.getConfig().getString("user", null, name);
        return value == null || value.isBlank() ? fallback : value;
    }

    private void moveHead(@Nullable ObjectId from, ObjectId to) throws IOException {
        RefUpdate update = repository.updateRef(Constants.HEAD);
        update.setExpectedOldObjectId(from == null ? ObjectId.zeroId() : from);
        update.setNewObjectId(to);
        update.setRefLogMessage("export", false);
        RefUpdate.Result result = update.update();
        if (result != RefUpdate.Result.NEW && result != RefUpdate.Result.FAST_FORWARD) {
            throw new LarchException(
                    "HEAD of " + place() + " is locked or was moved meanwhile (" + result + "). Export again.");
        }
    }

    static boolean hasUncommittedChanges(Repository repository) throws IOException {
        if (repository.isBare()) {
            return false;
        }
        try {
            StatusCommand status = Git.wrap(repository).status();
            Contents.SCHEMAS.forEach(status::addPath);
            return repository.getRepositoryState() != RepositoryState.SAFE
                    || !status.call().isClean();
        } catch (GitAPIException e) {
            throw new IOException(e);
        }
    }

    private String place() {
        return String.valueOf(repository.isBare() ? repository.getDirectory() : repository.getWorkTree());
    }
}
