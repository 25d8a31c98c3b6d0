package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.ValueLimit;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns a {@link Row} into the next state of its entity, minding its id and its version. */
final class RowEncoder {
    private final KeyEditor editor;
    private final KeyWriter scratch;
    private final GraphEditor graph;
    private final LooseEnds looseEnds;

    RowEncoder(KeyEditor editor, KeyWriter scratch, GraphEditor graph, LooseEnds looseEnds) {
        this.editor = editor;
        this.scratch = scratch;
        this.graph = graph;
        this.looseEnds = looseEnds;
    }

    EncodedRow insert(Row row, Object id) {
        StoredType type = row.type();
        byte[] encoded = type.encodeId(id);
        if (encoded.length > StoredType.MAX_ID_BYTES) {
            throw new IllegalArgumentException("The id of " + type.describe(encoded) + " takes " + encoded.length
                    + " bytes, and at most " + StoredType.MAX_ID_BYTES
                    + " are allowed. Keep so long a key in an attribute with a unique index.");
        }
        for (StoredType each = type; each != null; each = each.parent()) {
            if (!editor.insert(scratch.truncate(0).raw(each.extentPrefix()).raw(encoded))) {
                throw idTaken(each, encoded, "Use another id, or update that entity.");
            }
        }
        if (row.hasId()) {
            IdSequences.use(editor, type, id);
        }
        EncodedRow state = EncodedRow.empty(type, encoded, id);
        apply(row, state);
        StoredAttribute version = type.version();
        if (version != null && state.get(version.slot()) == null && !looseEnds.restoring()) {
            state.set(version.slot(), version.encode(scratch, 0), 0);
        }
        graph.change(type, encoded, null, state);
        return state;
    }

    EncodedRow update(Row row, EncodedRow before) {
        StoredType type = before.type();
        if (!type.isA(row.type())) {
            throw idTaken(type, before.id(), "It cannot become a " + row.type() + ": delete it, or use another id.");
        }
        EncodedRow after = before.copy();
        apply(row, after);
        StoredAttribute version = type.version();
        if (version != null && !looseEnds.restoring() && !row.versionAsGiven()) {
            Object given = row.get(version.slot());
            requireVersion(before, given == null ? null : GraphEditor.versionOf(after, version));
            after.set(version.slot(), before.get(version.slot()));
            if (row.touched() || !after.hasSameValues(before)) {
                graph.raiseVersion(after);
            } else if (after.get(version.slot()) == null) {
                after.set(version.slot(), version.encode(scratch, 0), 0);
            }
        }
        graph.change(type, before.id(), before, after);
        return after;
    }

    static void requireVersion(EncodedRow state, @Nullable Long expected) {
        StoredAttribute version = state.type().version();
        if (version != null && expected != null && expected != GraphEditor.versionOf(state, version)) {
            throw new StaleVersionException(state.type().describe(state.id()) + " is at version "
                    + GraphEditor.versionOf(state, version) + ", not " + expected
                    + ". Load it again and repeat the change.");
        }
    }

    private void apply(Row row, EncodedRow state) {
        for (StoredAttribute attribute : row.type().attributes()) {
            int slot = attribute.slot();
            if (!row.isSet(slot) || !attribute.inRow()) {
                continue;
            }
            Object value = row.get(slot);
            byte[] stored = state.get(slot);
            byte[] encoded =
                    value == null ? null : encodeWithinLimit(attribute, value, stored == null ? 0 : stored.length);
            if (value != null
                    && stored != null
                    && !Arrays.equals(encoded, stored)
                    && isPartial(row, attribute, value)) {
                value = attribute.codec().completed(value, attribute.codec().decode(stored));
                encoded = attribute.encode(scratch, value);
            }
            StoredLink link = attribute.link();
            if (link != null && encoded == null) {
                looseEnds.cleared(link, state.id());
            } else if (link != null && encoded != null) {
                looseEnds.requireStorable(link, encoded);
            }
            state.set(slot, encoded, value);
        }
    }

    /** Tells whether a value leaves embedded fields to the stored one. A target's id never does. */
    private static boolean isPartial(Row row, StoredAttribute attribute, Object value) {
        return !row.whole() && attribute.link() == null && attribute.codec().omitsFields(value);
    }

    private byte[] encodeWithinLimit(StoredAttribute attribute, Object value, int stored) {
        int limit = ValueLimit.of(editor, stored);
        try {
            return attribute.encode(scratch.limit(limit), value);
        } catch (KeyWriter.Overflow e) {
            throw ValueLimit.refusal("The value of " + attribute, limit);
        } finally {
            scratch.limit(KeyWriter.MAX_LENGTH);
        }
    }

    private static DuplicateValueException idTaken(StoredType type, byte[] id, String advice) {
        return new DuplicateValueException(
                type.name(), type.idName(), type.describe(id) + " exists already. " + advice);
    }
}
