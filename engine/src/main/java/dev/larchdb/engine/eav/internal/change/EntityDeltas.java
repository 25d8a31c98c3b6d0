package dev.larchdb.engine.eav.internal.change;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entities that differ between two states, with their values on both sides. It is lazy, and for one thread. */
public final class EntityDeltas {

    private final Keys before;
    private final Keys after;
    private final KeyChanges changes;
    private final TouchedEntities touched;

    public EntityDeltas(Keys before, Keys after, KeyChanges changes) {
        this.before = before;
        this.after = after;
        this.changes = changes;
        this.touched = new TouchedEntities(Catalog.of(before), Catalog.of(after), changes, true);
    }

    public Stream<EntityDelta> all() {
        return touched.all().map(this::load);
    }

    /** Returns those that are of a type on either side. The type may be of any catalog of the database. */
    public Stream<EntityDelta> of(StoredType type) {
        return touched.of(type.root())
                .map(this::load)
                .filter(delta -> isA(delta.before(), type) || isA(delta.after(), type));
    }

    public Optional<EntityDelta> of(StoredType type, Object id) {
        return touched.of(type.root(), id).map(this::load);
    }

    /** Returns the type that has a name after the change, or else the one that had it before; or null. */
    public @Nullable StoredType find(String name) {
        StoredType type = Catalog.of(after).find(name);
        return type != null ? type : Catalog.of(before).find(name);
    }

    private EntityDelta load(TouchedEntity entity) {
        return new EntityDelta(
                entity.kind() == TouchedEntity.Kind.INSERT ? null : load(before, entity),
                entity.kind() == TouchedEntity.Kind.DELETE ? null : load(after, entity),
                entity.attributes(),
                changes);
    }

    /** Finds the type by its number, which outlasts a change of its name. */
    private static @Nullable Row load(Keys side, TouchedEntity entity) {
        StoredType root = Catalog.of(side).find(entity.type().root().number());
        byte[] id = entity.type().encodeId(entity.id());
        return root == null ? null : new EntityReader(side).loadAt(root, id, 0, id.length, null);
    }

    private static boolean isA(@Nullable Row row, StoredType type) {
        return row != null && row.type().isA(type);
    }
}
