package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Changes rows and links together with what follows from them: inverse items, index entries, and the versions of owners
 * whose to-one link changes. Ids are encoded. What may hold only at the end of a batch is left to {@link LooseEnds}.
 */
final class GraphEditor {
    private final KeyEditor editor;
    private final KeyWriter scratch;
    private final IndexWriter indexes;
    private final LooseEnds looseEnds;
    private long versionsTouched;
    private boolean reflecting;

    GraphEditor(KeyEditor editor, KeyWriter scratch, LooseEnds looseEnds) {
        this.editor = editor;
        this.scratch = scratch;
        this.indexes = new IndexWriter(editor, scratch, looseEnds);
        this.looseEnds = looseEnds;
    }

    /** Takes an entity from one state to the next, where null stands for its absence. */
    void change(StoredType type, byte[] id, @Nullable EncodedRow before, @Nullable EncodedRow after) {
        EncodedRow.write(editor, scratch, type, id, before, after);
        for (StoredLink link : type.links()) {
            int slot = link.attribute().slot();
            byte[] old = before == null ? null : before.get(slot);
            byte[] wanted = after == null ? null : after.get(slot);
            if (!Arrays.equals(old, wanted)) {
                if (link.mirrored() != null && !reflecting) {
                    looseEnds.reflectLater(link, id);
                }
                if (old != null) {
                    detach(link, id, old);
                }
                if (wanted != null) {
                    attach(link, id, wanted);
                }
            }
        }
        indexes.change(type, id, before, after);
    }

    void delete(EncodedRow row) {
        StoredType type = row.type();
        byte[] id = row.id();
        for (StoredLink link : type.links()) {
            if (link.deletesTargets()) {
                doomTargets(link, row);
            }
        }
        change(type, id, row, null);
        countIfVersioned(type);
        for (StoredType each = type; each != null; each = each.parent()) {
            editor.delete(scratch.truncate(0).raw(each.extentPrefix()).raw(id));
        }
        for (StoredLink link : type.links()) {
            if (!link.toOne()) {
                setTargets(link, id, List.of());
            }
        }
        for (StoredLink link : type.incoming()) {
            unlinkOwners(link, id);
        }
        if (type.hasLargeObjects()) {
            Ranges.delete(editor, type.rootKey(Space.LARGE_ATTRIBUTE).raw(id).toBytes());
        }
    }

    /** Links an owner that exists, and tells whether that changed anything. */
    boolean link(StoredLink link, byte[] owner, byte[] target) {
        if (link.toOne()) {
            EncodedRow row = EncodedRow.readForChange(editor, link.owner(), owner);
            boolean changes =
                    row != null && !Arrays.equals(row.get(link.attribute().slot()), target);
            if (row != null && changes) {
                setToOne(link, row, target);
            }
            return changes;
        }
        boolean added = addMember(link, owner, target);
        if (link.ordered()) {
            new LinkOrder(editor, link, owner).append(target);
        }
        return added || link.ordered();
    }

    boolean unlink(StoredLink link, byte[] owner, byte[] target) {
        if (!Ranges.guardedContains(editor, link.inverseKey(owner, target))) {
            return false;
        }
        if (link.toOne()) {
            EncodedRow row = EncodedRow.readForChange(editor, link.owner(), owner);
            if (row != null) {
                setToOne(link, row, null);
            }
        } else {
            if (link.ordered()) {
                new LinkOrder(editor, link, owner).removeAll(target);
            }
            removeMember(link, owner, target);
        }
        return true;
    }

    /** Makes these the targets of a to-many link. */
    void setTargets(StoredLink link, byte[] owner, List<byte[]> targets) {
        Set<byte[]> missing = new TreeSet<>(Arrays::compareUnsigned);
        missing.addAll(targets);
        byte[] prefix = link.targetsOf(owner);
        try (Cursor members = Ranges.guarded(editor, prefix)) {
            while (members.next()) {
                byte[] member = Ranges.rest(members, prefix.length);
                if (!missing.remove(member)) {
                    removeMember(link, owner, member);
                }
            }
        }
        missing.forEach(target -> addMember(link, owner, target));
        if (link.ordered()) {
            new LinkOrder(editor, link, owner).replace(targets);
        }
    }

    /** Points an entity's mirror to its holder, or to none. */
    void reflect(StoredLink mirror, byte[] id, byte @Nullable [] holder) {
        EncodedRow row = EncodedRow.readForChange(editor, mirror.owner(), id);
        if (row != null
                && row.type().isA(mirror.owner())
                && !Arrays.equals(row.get(mirror.attribute().slot()), holder)) {
            reflecting = true;
            try {
                setToOne(mirror, row, holder);
            } finally {
                reflecting = false;
            }
        }
    }

    void sortingEdits(Runnable rows) {
        indexes.edits.during(rows);
    }

    long versionsTouched() {
        return versionsTouched;
    }

    /** Raises the version in a row, if its type has one. */
    void raiseVersion(EncodedRow row) {
        StoredAttribute version = row.type().version();
        if (version != null) {
            long next = versionOf(row, version) + 1;
            boolean fits = version.type() == Scalar.LONG || Numbers.fit(next, (Scalar) version.type()) != null;
            long raised = fits ? next : 0;
            row.set(version.slot(), version.encode(scratch, raised), raised);
        }
    }

    /** Returns the version, which is 0 for an entity that was stored before its type had one. */
    static long versionOf(EncodedRow row, StoredAttribute version) {
        return row.value(version) instanceof Number number ? number.longValue() : 0;
    }

    private void doomTargets(StoredLink link, EncodedRow owner) {
        if (link.toOne()) {
            byte[] target = owner.get(link.attribute().slot());
            if (target != null) {
                looseEnds.deleteLater(link.target(), target);
            }
            return;
        }
        byte[] prefix = link.targetsOf(owner.id());
        try (Cursor members = Ranges.guarded(editor, prefix)) {
            while (members.next()) {
                looseEnds.deleteLater(link.target(), Ranges.rest(members, prefix.length));
            }
        }
    }

    private void setToOne(StoredLink link, EncodedRow row, byte @Nullable [] target) {
        EncodedRow after = row.copy();
        after.set(link.attribute().slot(), target);
        if (!looseEnds.restoring() && link.mirrored() == null) {
            raiseVersion(after);
        }
        if (target == null) {
            looseEnds.cleared(link, row.id());
        }
        change(row.type(), row.id(), row, after);
        countIfVersioned(row.type());
    }

    private void countIfVersioned(StoredType type) {
        if (type.version() != null) {
            versionsTouched++;
        }
    }

    private boolean addMember(StoredLink link, byte[] owner, byte[] target) {
        looseEnds.requireStorable(link, target);
        byte[] key = link.forwardKey(owner, target);
        if (editor.insert(key, key.length)) {
            attach(link, owner, target);
            return true;
        }
        // Nothing was written, yet the caller relies on the link being there.
        Ranges.guardedContains(editor, key);
        return false;
    }

    private void removeMember(StoredLink link, byte[] owner, byte[] target) {
        editor.delete(scratch.truncate(0).raw(link.forwardPrefix()).raw(owner).raw(target));
        detach(link, owner, target);
    }

    private void attach(StoredLink link, byte[] owner, byte[] target) {
        if (link.definition().exclusive()) {
            byte[] prefix = link.ownersOf(target);
            try (Cursor owners = Ranges.guarded(editor, prefix)) {
                if (owners.next()) {
                    unlink(link, Ranges.rest(owners, prefix.length), target);
                }
            }
        }
        editInverse(link, true, owner, target);
        looseEnds.attached(link, target);
    }

    private void detach(StoredLink link, byte[] owner, byte[] target) {
        editInverse(link, false, owner, target);
        looseEnds.detached(link, target);
    }

    /** Writing a row reads no inverses but those of exclusive links. */
    private void editInverse(StoredLink link, boolean add, byte[] owner, byte[] target) {
        scratch.truncate(0).raw(link.inversePrefix()).raw(target).raw(owner);
        if (link.toOne() && !link.definition().exclusive()) {
            indexes.edits.edit(add, scratch.buffer(), scratch.length());
        } else {
            indexes.edits.editNow(add, scratch.buffer(), scratch.length());
        }
    }

    private void unlinkOwners(StoredLink link, byte[] target) {
        byte[] prefix = link.ownersOf(target);
        try (Cursor owners = Ranges.guarded(editor, prefix)) {
            while (owners.next()) {
                if (link.onDelete() != DeleteRule.UNLINK) {
                    looseEnds.deletedWhileLinked(link, target);
                    return;
                }
                unlink(link, Ranges.rest(owners, prefix.length), target);
            }
        }
    }
}
