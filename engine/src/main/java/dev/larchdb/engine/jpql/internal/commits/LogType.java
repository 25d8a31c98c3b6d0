package dev.larchdb.engine.jpql.internal.commits;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft;
import dev.larchdb.engine.eav.internal.catalog.SchemaDraft;
import dev.larchdb.engine.eav.internal.catalog.SchemaFormat;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;

/** Adds the type of the log to a schema. */
public final class LogType {
    static final String TIME = "time";
    static final String USER = "user";
    static final String NOTE = "note";

    private static final String NAME = "larch.Commit";

    /** A schema numbers its own types and indexes from 1 up. */
    private static final int NUMBER = Integer.MAX_VALUE;

    private LogType() {}

    public static boolean is(StoredType type) {
        return type.number() == NUMBER;
    }

    /** Returns the log's name in a schema. No class gives an entity such a name, but an entity that has it keeps it. */
    public static String nameIn(Catalog stored) {
        String name = NAME;
        while (stored.find(name) != null) {
            name += "_";
        }
        return name;
    }

    /** Returns the log's type, in a catalog that also has the stored types. */
    static StoredType addedTo(Keys keys) {
        EntityDraft log = new EntityDraft(NUMBER, nameIn(Catalog.of(keys)), null, "number", Scalar.LONG);
        log.attributes.put(TIME, new EntityDraft.Slot(log.nextSlot++, Scalar.INSTANT));
        log.attributes.put(USER, new EntityDraft.Slot(log.nextSlot++, Scalar.STRING));
        log.attributes.put(NOTE, new EntityDraft.Slot(log.nextSlot++, Scalar.STRING));
        log.indexes.add(byTime(""));
        SchemaDraft draft = SchemaFormat.read(keys);
        draft.entities().add(log);
        // Only a resolved index can tell the encoding that makes it usable.
        log.indexes.set(
                0, byTime(new Catalog(draft).entity(NUMBER).indexes().get(0).encoding()));
        return new Catalog(draft).entity(NUMBER);
    }

    private static EntityDraft.IndexState byTime(String encoding) {
        return new EntityDraft.IndexState(NUMBER, IndexDefinition.on(TIME), encoding, true);
    }
}
