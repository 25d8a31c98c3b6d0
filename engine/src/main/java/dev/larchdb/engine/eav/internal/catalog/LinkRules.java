package dev.larchdb.engine.eav.internal.catalog;

import org.jspecify.annotations.Nullable;

/**
 * What the engine keeps true for a link beyond what the first release did.
 *
 * @param onDelete what the delete of a target does to its owners; {@code UNLINK} if being required or not says it all
 * @param deletesTargets whether the targets are deleted with an owner, though not when they are taken out
 * @param mirrors for a link to one, the name of a link of its target. It then always leads to the entity that holds this one
 *     in that link, which puts the holder into the row, where an index can have it.
 */
public record LinkRules(
        DeleteRule onDelete,
        boolean deletesTargets,
        @Nullable String mirrors) {
    public static final LinkRules NONE = new LinkRules(DeleteRule.UNLINK, false, null);

    public LinkRules withOnDelete(DeleteRule rule) {
        return new LinkRules(rule, deletesTargets, mirrors);
    }

    public LinkRules deletingTargets() {
        return new LinkRules(onDelete, true, mirrors);
    }

    public LinkRules mirroring(@Nullable String link) {
        return new LinkRules(onDelete, deletesTargets, link);
    }
}
