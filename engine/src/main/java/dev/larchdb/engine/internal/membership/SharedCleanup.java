package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.jdbc.Lease;
import dev.larchdb.engine.internal.storage.jdbc.RootTables.Root;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.internal.tree.PageCache;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.util.ArrayList;
import java.util.List;

/**
 * Frees what no instance needs: all that lies before the oldest generation that a lease claims.
 *
 * <p>It reads the claims first and the roots second. An instance stores a root before it gives up its claim on that
 * root's pages, so each page in use is seen in one or the other, and any number of instances may clean up at once.
 */
final class SharedCleanup {
    private final JdbcStorage storage;
    private final Seal seal;
    private final PageCache cache;

    SharedCleanup(JdbcStorage storage, Seal seal, PageCache cache) {
        this.seal = seal;
        this.storage = storage;
        this.cache = cache;
    }

    private Checkpoint checkpointOf(Root root) {
        byte[] body = root.body();
        return body == null ? Checkpoint.empty() : Checkpoint.decode(seal.openCheckpoint(body));
    }

    /** Removes the commits and roots that nobody claims, and returns the claims. */
    Lease.Claims prune() {
        Lease.Claims claims = storage.lease().claims();
        Root root = storage.roots().from(claims.generation());
        Checkpoint oldest = checkpointOf(root);
        storage.log().prune(claims.instance(), oldest.oldest().number() + 1);
        storage.roots()
                .dropBefore(claims.instance(), root.number(), oldest.latest().number());
        return claims;
    }

    /**
     * Removes unneeded pages too, and returns the size of those that had to be marked beyond the given ones.
     *
     * @param instance the lease under which the marks hold, whose end fails the sweep
     */
    long sweep(PageMarker marker, long instance) {
        Lease.Claims claims = prune();
        long held = 0;
        try {
            for (TreeRef tree : trees(claims)) {
                held += marker.mark(Tree.open(cache, tree));
            }
        } catch (DamagedDatabaseException e) {
            if (storage.lease().claims().generation() == claims.generation()) {
                throw e;
            }
            // The claims have moved on, and another instance has freed a tree that was still among the roots.
            return sweep(marker, instance);
        }
        storage.pages()
                .sweep(instance, id -> claims.cover(id) || marker.marked().contains(id));
        return held;
    }

    private List<TreeRef> trees(Lease.Claims claims) {
        List<TreeRef> trees = new ArrayList<>();
        for (Root root : storage.roots().all(claims.generation())) {
            byte[] body = root.body();
            if (root.isCheckpoint() || body == null) {
                Checkpoint checkpoint = checkpointOf(root);
                trees.add(checkpoint.latest().tree());
                checkpoint.anchors().forEach(anchor -> trees.add(anchor.tree()));
            } else {
                CommitRecord.Trees held = CommitRecord.decode(
                                SealedStorage.open(seal, new LogRecord(root.number(), 0, body)))
                        .trees();
                trees.addAll(held == null ? List.of() : List.of(held.before(), held.after()));
            }
        }
        return trees;
    }
}
