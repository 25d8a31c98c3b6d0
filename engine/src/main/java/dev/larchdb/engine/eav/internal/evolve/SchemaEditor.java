package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.IndexState;
import dev.larchdb.engine.eav.internal.catalog.SchemaDraft;
import dev.larchdb.engine.eav.internal.catalog.SchemaFormat;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Changes the stored schema in a transaction, and the data with it. A change that fails leaves nothing. Indexes that
 * need entries are only marked as unbuilt: {@link IndexBuilder} fills them.
 */
public final class SchemaEditor {
    private final KeyEditor editor;

    public SchemaEditor(KeyEditor editor) {
        this.editor = editor;
    }

    /** Tells whether defining these would change nothing. */
    public static boolean isDefined(Keys keys, Collection<EntityDefinition> definitions, boolean dropUndeclared) {
        SchemaDraft draft = SchemaFormat.read(keys);
        byte[] before = SchemaFormat.encode(draft);
        new SchemaMerge(draft, keys, dropUndeclared).add(definitions);
        return Arrays.equals(before, SchemaFormat.encode(draft))
                && Catalog.of(keys).indexes().stream().allMatch(StoredIndex::current);
    }

    public void define(Collection<EntityDefinition> definitions, boolean dropUndeclared) {
        if (isDefined(editor, definitions, dropUndeclared)) {
            return;
        }
        editor.atomically(() -> {
            List<List<String>> mirrored = mirrors().map(SchemaEditor::namesOf).toList();
            SchemaDraft draft = SchemaFormat.read(editor);
            List<SchemaMerge.Retyped> retyped = new SchemaMerge(draft, editor, dropUndeclared).add(definitions);
            store(draft);
            for (SchemaMerge.Retyped change : retyped) {
                AttributeData data = data(change.entity(), change.attribute());
                inBulk(change.from() instanceof Link from ? () -> data.convertLink(from) : data::requireReadable);
            }
            mirrors()
                    .filter(mirror -> !mirrored.contains(namesOf(mirror)))
                    .forEach(mirror -> inBulk(() -> new EntityWriter(editor).fill(mirror)));
            return true;
        });
    }

    public void dropIndex(String entity, IndexDefinition index) {
        change(draft -> {
            if (!draft.entity(entity).indexes.removeIf(each -> each.definition().equals(index))) {
                throw new SchemaException(entity + " declares no " + index + ". It declares "
                        + draft.entity(entity).definition().indexes() + ".");
            }
        });
    }

    public void renameEntity(String from, String to) {
        change(draft -> SchemaRenames.entity(draft, from, to));
    }

    public void renameAttribute(String entity, String from, String to) {
        change(draft -> SchemaRenames.attribute(draft, draft.entity(entity), from, to));
    }

    public void dropAttribute(String entity, String name) {
        change(draft -> {
            EntityDraft holder = draft.entity(
                    Catalog.of(editor).entity(entity).attribute(name).owner().name());
            inBulk(data(entity, name)::drop);
            List<EntityDraft> family = draft.family(holder);
            SchemaRenames.dropIndexesOn(draft, holder, name);
            family.stream().filter(each -> name.equals(each.version)).forEach(each -> each.version = null);
            holder.attributes.remove(name);
        });
    }

    public void dropEntity(String name) {
        change(draft -> {
            EntityDraft entity = draft.entity(name);
            StoredType type = Catalog.of(editor).entity(name);
            if (draft.family(entity).size() > 1) {
                throw new SchemaException(name + " cannot be dropped while it has the subtype "
                        + draft.family(entity).get(1).name + ". Drop that first.");
            }
            for (StoredLink link : type.incoming()) {
                if (link.target() == type && link.owner() != type) {
                    throw new SchemaException(
                            name + " cannot be dropped while " + link + " links to it. Drop that attribute first.");
                }
            }
            Ranges.guard(editor, type.extentPrefix());
            // Without its indexes there are fewer keys to delete one by one.
            entity.indexes.clear();
            store(draft);
            inBulk(() -> new EntityWriter(editor).deleteAll(Catalog.of(editor).entity(name)));
            draft.entities().remove(entity);
        });
    }

    void markBuilt(StoredIndex index) {
        change(draft -> draft.entity(index.owner().name())
                .indexes
                .replaceAll(each -> each.number() == index.number()
                        ? new IndexState(each.number(), each.definition(), each.encoding(), true)
                        : each));
    }

    private void change(Consumer<SchemaDraft> change) {
        editor.atomically(() -> {
            SchemaDraft draft = SchemaFormat.read(editor);
            change.accept(draft);
            store(draft);
            return true;
        });
    }

    /** Stores a draft if it can work. An index whose encoding or source has changed starts again under a new number. */
    private void store(SchemaDraft draft) {
        Map<Integer, StoredIndex> gone = new HashMap<>();
        Catalog.of(editor).indexes().forEach(index -> gone.put(index.number(), index));
        for (StoredIndex index : new Catalog(draft).indexes()) {
            StoredIndex before = gone.get(index.number());
            if (index.current() && (before == null || starts(before).equals(starts(index)))) {
                gone.remove(index.number());
                continue;
            }
            int number = before != null ? draft.nextNumber++ : index.number();
            boolean built = Ranges.staysEmpty(editor, index.owner().extentPrefix());
            IndexState fresh = new IndexState(number, index.definition(), index.encoding(), built);
            draft.entity(index.owner().name())
                    .indexes
                    .replaceAll(each -> each.number() == index.number() ? fresh : each);
        }
        for (int number : gone.keySet()) {
            for (Space space : List.of(Space.INDEX, Space.INDEX_PROGRESS)) {
                Ranges.delete(editor, StoredIndex.prefix(space, number));
            }
        }
        SchemaFormat.write(editor, draft);
    }

    /** A new attribute with a dot in its name can take over the path of a column. */
    private static List<Integer> starts(StoredIndex index) {
        return index.columns().stream().map(column -> column.valuePath().slot()).toList();
    }

    private Stream<StoredLink> mirrors() {
        return Catalog.of(editor).entities().stream()
                .flatMap(type -> type.links().stream())
                .filter(link -> link.mirrored() != null)
                .distinct();
    }

    private static List<String> namesOf(StoredLink mirror) {
        return List.of(mirror.toString(), String.valueOf(mirror.mirrored()));
    }

    private AttributeData data(String entity, String attribute) {
        return new AttributeData(editor, Catalog.of(editor).entity(entity).attribute(attribute));
    }

    private void inBulk(Runnable work) {
        editor.inBulk(() -> {
            work.run();
            return true;
        });
    }
}
