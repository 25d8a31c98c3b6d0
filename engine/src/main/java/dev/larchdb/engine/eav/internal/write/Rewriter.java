package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Puts entities back into given states, with their inverses and indexes. Nothing follows from a step: no target is deleted
 * with its owner, and links to an entity that goes are left for their owners' steps. Ids are encoded.
 */
public final class Rewriter implements AutoCloseable {

    private final KeyEditor editor;
    private final KeyWriter scratch = new KeyWriter();
    private final LooseEnds looseEnds;
    private final GraphEditor graph;

    /** The prefixes in unique indexes that had several entries after some step. */
    private final Set<ByteBuffer> contests = new LinkedHashSet<>();

    public Rewriter(KeyEditor editor) {
        this.editor = editor;
        this.looseEnds = new LooseEnds(editor);
        this.graph = new GraphEditor(editor, scratch, looseEnds);
    }

    /** Stores a row as it is, under an id that is free. */
    public void insert(EncodedRow row) {
        for (StoredType each = row.type(); each != null; each = each.parent()) {
            editor.insert(scratch.truncate(0).raw(each.extentKey(row.id())));
        }
        graph.change(row.type(), row.id(), null, row);
        noteContests(row);
    }

    /** Sets some slots of an entity and raises its version. */
    public void update(StoredType type, byte[] id, Map<Integer, Optional<byte[]>> values) {
        EncodedRow before = existing(type, id);
        EncodedRow after = before.copy();
        values.forEach((slot, value) -> after.set(slot, value.orElse(null)));
        graph.raiseVersion(after);
        graph.change(before.type(), id, before, after);
        noteContests(after);
    }

    /** Removes an entity's values, its own links and its large objects. */
    public void remove(StoredType root, byte[] id) {
        EncodedRow row = existing(root, id);
        StoredType type = row.type();
        graph.change(type, id, row, null);
        for (StoredType each = type; each != null; each = each.parent()) {
            editor.delete(scratch.truncate(0).raw(each.extentKey(id)));
        }
        type.links().stream().filter(link -> !link.toOne()).forEach(link -> graph.setTargets(link, id, List.of()));
        // By the end each of these must have its target again, or no owner.
        type.incoming().forEach(link -> looseEnds.attached(link, id));
        if (type.hasLargeObjects()) {
            Ranges.delete(editor, type.rootKey(Space.LARGE_ATTRIBUTE).raw(id).toBytes());
        }
    }

    public void link(StoredLink link, byte[] owner, byte[] target) {
        Ranges.guard(editor, link.owner().extentKey(owner));
        graph.link(link, owner, target);
        if (link.toOne()) {
            noteContests(existing(link.owner(), owner));
        }
    }

    public void unlink(StoredLink link, byte[] owner, byte[] target) {
        graph.unlink(link, owner, target);
    }

    public void setTargets(StoredLink link, byte[] owner, List<byte[]> targets) {
        Ranges.guard(editor, link.owner().extentKey(owner));
        graph.setTargets(link, owner, targets);
    }

    /** Checks that all targets exist and that unique values are unique, as the end of a batch does. */
    public void finish() {
        looseEnds.reflect(graph);
        looseEnds.check();
    }

    /** Returns the prefixes of the unique values that more than one entity has now. */
    public List<byte[]> contests() {
        return contests.stream()
                .map(ByteBuffer::array)
                .filter(prefix -> Ranges.count(editor, prefix) > 1)
                .toList();
    }

    @Override
    public void close() {
        looseEnds.clear();
    }

    private void noteContests(EncodedRow row) {
        for (StoredIndex index : row.type().indexes()) {
            for (IndexEntry entry : index.unique() ? IndexEntry.of(index, row, scratch) : List.<IndexEntry>of()) {
                byte[] prefix = Arrays.copyOf(entry.key, entry.idOffset);
                if (!entry.hasNull && Ranges.count(editor, prefix) > 1) {
                    contests.add(ByteBuffer.wrap(prefix));
                }
            }
        }
    }

    private EncodedRow existing(StoredType type, byte[] id) {
        return Objects.requireNonNull(EncodedRow.readForChange(editor, type, id));
    }
}
