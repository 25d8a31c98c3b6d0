package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rules that may be broken in the middle of a batch, so that a graph can be written in any order.
 *
 * <p>Each note only says where to look. What counts is the state at the end, so a note from a step that was undone does
 * no harm.
 */
public final class LooseEnds {
    /** A rule to check for an id or a key. Rules that say the same are equal, so that their notes can be spilled. */
    interface Rule {
        void check(byte[] noted);
    }

    private record TargetExists(LooseEnds ends, StoredLink link, boolean deleted) implements Rule {
        @Override
        public void check(byte[] target) {
            ends.requireTarget(link, target, deleted);
        }
    }

    private record LinkIsSet(LooseEnds ends, StoredLink link) implements Rule {
        @Override
        public void check(byte[] owner) {
            ends.requireNotNull(link, owner);
        }
    }

    private final KeyEditor editor;
    private final Notes<Rule> checks;
    private final Notes<StoredType> released;
    private final Notes<StoredLink> cascading;
    private final Notes<StoredType> doomed;
    private final Notes<StoredLink> moved;
    private @Nullable Set<StoredLink> restored;
    private @Nullable BiConsumer<StoredLink, Object> missingTarget;

    public LooseEnds(KeyEditor editor) {
        this.editor = editor;
        this.checks = new Notes<>(editor);
        this.released = new Notes<>(editor);
        this.cascading = new Notes<>(editor);
        this.doomed = new Notes<>(editor);
        this.moved = new Notes<>(editor);
    }

    /** From here to the end of the batch, notes links instead of their targets, which may be too many to remember. */
    void startRestoring() {
        if (restored == null) {
            restored = new LinkedHashSet<>();
        }
    }

    void onMissingTarget(BiConsumer<StoredLink, Object> refusal) {
        missingTarget = refusal;
    }

    boolean restoring() {
        return restored != null;
    }

    /** Refuses at once a target whose id is too long for any entity to have it. */
    void requireStorable(StoredLink link, byte[] target) {
        if (target.length > StoredType.MAX_ID_BYTES) {
            throw broken(
                    link, link + " cannot link to " + link.target().describe(target) + ": no id can be that long.");
        }
    }

    /** A restore only adds, so there a rule that is broken stays so, and is reported with the row that broke it. */
    void checkLater(Rule rule, byte[] noted) {
        if (restoring()) {
            rule.check(noted);
        } else {
            checks.add(rule, noted);
        }
    }

    void attached(StoredLink link, byte[] target) {
        changedHands(link, target);
        if (restored != null) {
            restored.add(link);
        } else if (!exists(link.target(), target)) {
            checks.add(new TargetExists(this, link, false), target);
        }
    }

    void detached(StoredLink link, byte[] target) {
        changedHands(link, target);
        if (link.definition().owned()) {
            released.add(link.target(), target);
        }
    }

    void cleared(StoredLink link, byte[] owner) {
        if (link.definition().required()) {
            checks.add(new LinkIsSet(this, link), owner);
        }
    }

    void deletedWhileLinked(StoredLink link, byte[] target) {
        if (link.onDelete() == DeleteRule.CASCADE) {
            cascading.add(link, target);
        } else {
            checks.add(new TargetExists(this, link, true), target);
        }
    }

    void deleteLater(StoredType type, byte[] id) {
        doomed.add(type, id);
    }

    /** A restore is given the mirrors with their rows, perhaps long before the links that they repeat. */
    void reflectLater(StoredLink mirror, byte[] id) {
        if (!restoring()) {
            moved.add(mirror, id);
        }
    }

    private void changedHands(StoredLink link, byte[] target) {
        for (int i = 0; i < link.mirrors().size(); i++) {
            reflectLater(link.mirrors().get(i), target);
        }
    }

    /** Points the mirrors that may be out of date to the holders of their entities. */
    void reflect(GraphEditor graph) {
        if (!moved.isEmpty()) {
            moved.drain((mirror, id) ->
                    graph.reflect(mirror, id, firstOwner(Objects.requireNonNull(mirror.mirrored()), id)));
        }
    }

    /** Deletes the owned targets that nothing owns any more and the entities that follow deleted ones, and so on. */
    void deleteDependents(GraphEditor graph) {
        while (!released.isEmpty() || !cascading.isEmpty() || !doomed.isEmpty()) {
            deleteOrphans(graph);
            cascading.drain((link, target) -> deleteOwners(graph, link, target));
            doomed.drain((type, id) -> {
                EncodedRow row = EncodedRow.readForChange(editor, type, id);
                if (row != null && row.type().isA(type)) {
                    graph.delete(row);
                }
            });
        }
    }

    private void deleteOwners(GraphEditor graph, StoredLink link, byte[] target) {
        if (exists(link.target(), target)) {
            return;
        }
        byte[] prefix = link.ownersOf(target);
        try (Cursor owners = Ranges.guarded(editor, prefix)) {
            while (owners.next()) {
                EncodedRow row = EncodedRow.readForChange(editor, link.owner(), Ranges.rest(owners, prefix.length));
                if (row != null) {
                    graph.delete(row);
                }
            }
        }
    }

    private void deleteOrphans(GraphEditor graph) {
        released.drain((type, id) -> {
            if (!isOwned(type.incoming(), id)) {
                EncodedRow row = EncodedRow.readForChange(editor, type, id);
                if (row != null && row.type().isA(type) && !isOwned(row.type().incoming(), row.id())) {
                    graph.delete(row);
                }
            }
        });
    }

    void check() {
        checks.drain(Rule::check);
        if (restored != null) {
            restored.forEach(this::requireAllTargets);
        }
    }

    void clear() {
        checks.clear();
        released.clear();
        cascading.clear();
        doomed.clear();
        moved.clear();
        restored = null;
        missingTarget = null;
    }

    private void requireNotNull(StoredLink link, byte[] owner) {
        EncodedRow row = EncodedRow.readForChange(editor, link.owner(), owner);
        if (row != null
                && row.type().isA(link.owner())
                && row.get(link.attribute().slot()) == null) {
            throw broken(
                    link,
                    link + " is required, but " + row.type().describe(owner) + " would be left without one. Link it to"
                            + " a " + link.target() + ", or delete it.");
        }
    }

    private void requireTarget(StoredLink link, byte[] target, boolean deleted) {
        byte[] owner = exists(link.target(), target) ? null : firstOwner(link, target);
        if (owner == null) {
            return;
        }
        if (!deleted && missingTarget != null) {
            missingTarget.accept(link, link.target().idCodec().decode(target));
        }
        String from = link.owner().describe(owner);
        String to = link.target().describe(target);
        throw broken(
                link,
                deleted
                        ? to + " cannot be deleted, because " + from + " links to it and " + link
                                + (link.definition().required() ? " is required" : " is a foreign key")
                                + ". Delete or change that entity first."
                        : link + " of " + from + " links to " + to + ", which does not exist. Save the " + link.target()
                                + " first, or remove the link.");
    }

    private void requireAllTargets(StoredLink link) {
        Ranges.guard(editor, link.target().extentPrefix());
        int start = link.inversePrefix().length;
        try (Cursor cursor = Ranges.under(editor.unchecked(), link.inversePrefix())) {
            boolean more = cursor.next();
            while (more) {
                byte[] target = link.target().readId(new KeyReader(cursor.key(), start, cursor.length()), cursor.key());
                if (!editor.unchecked().contains(link.target().extentKey(target))) {
                    requireTarget(link, target, false);
                }
                more = cursor.seek(Ranges.end(link.ownersOf(target)));
            }
        }
    }

    private boolean isOwned(List<StoredLink> incoming, byte[] id) {
        for (StoredLink link : incoming) {
            if (link.definition().owned() && firstOwner(link, id) != null) {
                return true;
            }
        }
        return false;
    }

    private byte @Nullable [] firstOwner(StoredLink link, byte[] target) {
        byte[] prefix = link.ownersOf(target);
        try (Cursor owners = Ranges.guarded(editor, prefix)) {
            return owners.next() ? Ranges.rest(owners, prefix.length) : null;
        }
    }

    private boolean exists(StoredType type, byte[] id) {
        return Ranges.guardedContains(editor, type.extentKey(id));
    }

    private static BrokenLinkException broken(StoredLink link, String message) {
        return new BrokenLinkException(link.owner().name(), link.attribute().name(), message);
    }
}
