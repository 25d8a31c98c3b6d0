package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.internal.tree.PageCache;
import dev.larchdb.engine.internal.tree.PageWriter;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeRef;

/**
 * Where trees are read from and written to, and the sizes that their users keep to.
 *
 * @param storage the plain view, which is {@code raw} itself unless the seal encrypts
 */
public record TreeStore(Storage storage, Storage raw, Seal seal, PageCache cache, PageWriter pages, Budgets budgets) {
    public static TreeStore over(Storage raw, Seal seal, Budgets budgets) {
        Storage storage = SealedStorage.over(raw, seal);
        PageCache cache = new PageCache(storage, budgets.cache());
        return new TreeStore(storage, raw, seal, cache, new PageWriter(cache), budgets);
    }

    public Tree open(TreeRef tree) {
        return Tree.open(cache, tree);
    }
}
