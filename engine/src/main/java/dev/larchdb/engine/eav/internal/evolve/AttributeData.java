package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.write.LinkOrder;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Drops, converts or checks everything that is stored for one attribute, when its definition changes. */
final class AttributeData {
    private final KeyEditor editor;
    private final StoredAttribute attribute;

    AttributeData(KeyEditor editor, StoredAttribute attribute) {
        this.editor = editor;
        this.attribute = attribute;
    }

    void drop() {
        StoredLink link = attribute.link();
        if (link != null) {
            Ranges.delete(editor, link.inversePrefix());
            Ranges.delete(editor, link.forwardPrefix());
            Ranges.delete(editor, link.orderPrefix());
        }
        if (attribute.type() instanceof LargeObject) {
            forEachRun(row -> attribute.largeObject(row.id()).delete(editor));
        } else if (attribute.inRow()) {
            removeFromRuns();
        }
    }

    /** Fails if the attribute's type cannot read a stored value. */
    void requireReadable() {
        forEachRun(row -> {
            try {
                row.value(attribute);
            } catch (IllegalArgumentException e) {
                throw new SchemaException(attribute + " cannot become "
                        + TypeMerge.describe(attribute.codec().type())
                        + " because of " + row.type().describe(row.id()) + ": " + e.getMessage()
                        + ". Change that value, or choose another type.");
            }
        });
    }

    /** Brings the keys of a link from its former definition to the present one. */
    void convertLink(Link from) {
        StoredLink link = attribute.asLink();
        if (link.definition().exclusive() && !from.exclusive()) {
            requireSingleOwners(link);
        }
        if (from.cardinality() == link.definition().cardinality()) {
            return;
        }
        if (from.cardinality() == Link.Cardinality.ONE) {
            removeFromRuns();
        }
        Ranges.delete(editor, link.orderPrefix());
        forEachLink(link, (owner, target) -> {
            byte[] key = link.forwardKey(owner, target);
            editor.insert(key, key.length);
            if (link.ordered()) {
                new LinkOrder(editor, link, owner).append(target);
            }
        });
    }

    private void requireSingleOwners(StoredLink link) {
        byte[][] previous = {{}, {}};
        forEachLink(link, (owner, target) -> {
            if (Arrays.equals(previous[1], target)) {
                throw new SchemaException(link + " cannot become exclusive or owned, because both "
                        + link.owner().describe(previous[0]) + " and "
                        + link.owner().describe(owner) + " link to "
                        + link.target().describe(target) + ". Leave each target one owner first.");
            }
            previous[0] = owner;
            previous[1] = target;
        });
    }

    private void removeFromRuns() {
        KeyWriter scratch = new KeyWriter();
        forEachRun(row -> {
            EncodedRow after = row.copy();
            after.set(attribute.slot(), null);
            EncodedRow.write(editor, scratch, row.type(), row.id(), row, after);
        });
    }

    private void forEachRun(Consumer<EncodedRow> action) {
        StoredType type = attribute.owner();
        Ranges.guard(editor, type.rowPrefix());
        EncodedRow.forEach(editor.unchecked(), type, action);
    }

    private void forEachLink(StoredLink link, BiConsumer<byte[], byte[]> action) {
        int start = link.inversePrefix().length;
        try (Cursor cursor = Ranges.guarded(editor, link.inversePrefix())) {
            while (cursor.next()) {
                byte[] target = link.target().readId(new KeyReader(cursor.key(), start, cursor.length()), cursor.key());
                action.accept(Ranges.rest(cursor, start + target.length), target);
            }
        }
    }
}
