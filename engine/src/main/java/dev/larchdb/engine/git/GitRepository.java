package dev.larchdb.engine.git;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.transfer.internal.Loader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.RepositoryCache;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.util.FS;
import org.jspecify.annotations.Nullable;

/**
 * A Git repository whose commits hold a database, with one readable file for each row.
 *
 * <pre>{@code
 * GitRepository seed = GitRepository.at(Path.of("seed.git"));
 * db.read(seed::export);
 * seed.importInto(other, "HEAD");
 * }</pre>
 *
 * <p>Instances are immutable: a method that takes a setting returns a changed copy.
 */
public final class GitRepository {
    private final Path path;
    private final @Nullable Boolean pages;
    private final @Nullable String subject;
    private final LongConsumer progress;

    /** The result of an export. */
    public static final class Export {
        private final String commit;
        private final String tree;
        private final boolean changed;

        Export(String commit, String tree, boolean changed) {
            this.commit = commit;
            this.tree = tree;
            this.changed = changed;
        }

        /** Returns the id of the new Git commit. */
        public String commit() {
            return commit;
        }

        /** Returns the id of that commit's tree. */
        public String tree() {
            return tree;
        }

        /** Tells whether the tree differs from that of the commit's parent. */
        public boolean changed() {
            return changed;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Export that
                    && commit.equals(that.commit)
                    && tree.equals(that.tree)
                    && changed == that.changed;
        }

        @Override
        public int hashCode() {
            return Objects.hash(commit, tree, changed);
        }

        @Override
        public String toString() {
            return "Export[commit=" + commit + ", tree=" + tree + ", changed=" + changed + "]";
        }
    }

    private GitRepository(Path path, @Nullable Boolean pages, @Nullable String subject, LongConsumer progress) {
        this.path = path;
        this.pages = pages;
        this.subject = subject;
        this.progress = progress;
    }

    /** Names a bare repository, or the top of a working tree. */
    public static GitRepository at(Path path) {
        return new GitRepository(path, null, null, count -> {});
    }

    /** Sets whether an export packs rows into pages of about 100; by default it does as the last export did. */
    public GitRepository pages(boolean packed) {
        return new GitRepository(path, packed, subject, progress);
    }

    /** Sets what the message of an export's commit starts with. */
    public GitRepository message(String message) {
        return new GitRepository(path, pages, message, progress);
    }

    /** Sets who is told the number of records so far. */
    public GitRepository progress(LongConsumer listener) {
        return new GitRepository(path, pages, subject, listener);
    }

    /**
     * Adds one commit at {@code HEAD} that holds all of a snapshot. A missing or empty directory becomes a bare
     * repository. Files beside the database's directories stay, and a working tree is brought up to date.
     *
     * @throws LarchException if that would overwrite anything that is not committed, or if the repository uses SHA-256
     *     or another extension that JGit cannot write
     */
    public Export export(Snapshot snapshot) {
        if (NewDirectory.isFree(path)) {
            return NewDirectory.build(path, partial -> {
                try (Git git = Git.init()
                        .setBare(true)
                        .setDirectory(partial.toFile())
                        .setInitialBranch("main")
                        .call()) {
                    return new Exporter(git.getRepository(), pages, progress).export(snapshot, subject);
                } catch (GitAPIException e) {
                    throw failure(e);
                }
            });
        }
        try (Repository repository = open(true)) {
            return new Exporter(repository, pages, progress).export(snapshot, subject);
        } catch (IOException | UncheckedIOException e) {
            throw failure(e);
        }
    }

    /**
     * Adds what a revision holds to a database in one commit, builds inverses and indexes, and returns the number of
     * records. The revision is anything that names a commit or a tree, such as {@code main~2} or {@code HEAD:seed}.
     *
     * @throws LarchException with the path of a row that is broken, exists already or links to nothing. The database
     *     is then unchanged.
     */
    public long importInto(LarchDatabase db, String revision) {
        try (Repository repository = open(false);
                ObjectReader reader = repository.newObjectReader();
                RevWalk walk = new RevWalk(reader)) {
            ObjectId id = resolve(repository, revision);
            RevObject named = walk.peel(walk.parseAny(id));
            if (named.getType() == Constants.OBJ_BLOB) {
                throw new LarchException(revision + " is a file. Name a commit or a directory.");
            }
            TreeSource source = new TreeSource(new TreeReader(reader), walk.parseTree(named), revision + " of " + path);
            return Loader.load(
                    db,
                    source,
                    Spelling.EXACT,
                    "Import Git " + Constants.typeString(named.getType()) + " " + named.name(),
                    progress);
        } catch (IOException | UncheckedIOException e) {
            throw failure(e);
        }
    }

    /**
     * Tells whether a working tree has edits to the database's directories, which no import sees until they are
     * committed. The command line reaches this through a {@code Door}.
     */
    boolean hasUncommittedChanges() {
        try (Repository repository = open(false)) {
            return Exporter.hasUncommittedChanges(repository);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private ObjectId resolve(Repository repository, String revision) throws IOException {
        ObjectId id;
        try {
            id = repository.resolve(revision);
        } catch (RevisionSyntaxException e) {
            id = null;
        }
        if (id == null) {
            throw new LarchException(path + " has no revision " + revision + ". Name a branch, a tag or a commit.");
        }
        return id;
    }

    private Repository open(boolean writing) throws IOException {
        FileRepositoryBuilder builder = new FileRepositoryBuilder().setMustExist(true);
        if (Files.exists(path.resolve(Constants.DOT_GIT))) {
            builder.setWorkTree(path.toFile());
        } else if (RepositoryCache.FileKey.isGitRepository(path.toFile(), FS.DETECTED)) {
            builder.setGitDir(path.toFile());
        } else {
            throw new LarchException("There is no Git repository in " + path + ". Check the path.");
        }
        RepositoryFormat.require(path, builder.setup().getGitCommonDir(), writing);
        return builder.build();
    }

    private LarchException failure(Exception e) {
        return new LarchException(
                "The repository " + path + " cannot be used: "
                        + (e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e),
                e);
    }
}
