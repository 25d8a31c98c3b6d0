package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitReader;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.jdbc.TableRewrite;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.internal.tree.PageCache;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.Tree;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts, decrypts or encrypts anew a database that nobody has open, where it lies and with all its history.
 *
 * @param place where it lies, for errors
 * @param present what opens it now
 * @param next what is to open it afterwards, with a new root key; null to leave it plain
 */
public record Resealing(
        String place, Credentials present, @Nullable UserKey next) {
    /** Marking reads no branch twice. */
    private static final long CACHE_BYTES = 1 << 20;

    /** Converts a directory, which was opened for writing, and closes it. */
    public void inFiles(FileStorage files) {
        files.rewrite(target -> copy(files, StorageCopy.to(target, Seal.create(next))));
    }

    public void inTables(JdbcStorage.Settings tables) {
        TableRewrite.run(
                tables, present, (source, target) -> copy(source, StorageCopy.toShared(target, Seal.create(next))));
    }

    private void copy(Storage raw, StorageCopy copy) {
        Storage source = SealedStorage.over(raw, present.unlock(place, raw.checkpoint()));
        byte[] stored = source.checkpoint();
        Checkpoint checkpoint = stored == null ? Checkpoint.empty() : Checkpoint.decode(stored);
        long last = Math.max(source.lastCommit(), checkpoint.latest().number());
        PageCache cache = new PageCache(source, CACHE_BYTES);
        PageMarker marker = new PageMarker();
        marker.mark(Tree.open(cache, checkpoint.latest().tree()));
        checkpoint.anchors().forEach(anchor -> marker.mark(Tree.open(cache, anchor.tree())));
        CommitReader log = new CommitReader(
                source, missing -> new DamagedDatabaseException(LogRecord.place(missing), "it is missing"));
        for (CommitRecord commit : log.ascending(checkpoint.latest().number() + 1, last)) {
            CommitRecord.Trees trees = commit.trees();
            if (trees != null) {
                marker.mark(Tree.open(cache, trees.before()));
                marker.mark(Tree.open(cache, trees.after()));
            }
        }
        copy.from(source, checkpoint, marker.marked(), last);
    }
}
