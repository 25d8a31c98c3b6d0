package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.tree.PageCache;
import dev.larchdb.engine.internal.tree.PageWriter;
import dev.larchdb.engine.internal.tree.Tree;
import dev.larchdb.engine.internal.tree.TreeRef;

/** Where trees are read from and written to, and the sizes that their users keep to. */
public record TreeStore(Storage storage, PageCache cache, PageWriter pages, Budgets budgets) {
    public static TreeStore over(Storage storage, Budgets budgets) {
        PageCache cache = new PageCache(storage, budgets.cache());
        return new TreeStore(storage, cache, new PageWriter(cache), budgets);
    }

    public Tree open(TreeRef tree) {
        return Tree.open(cache, tree);
    }
}
