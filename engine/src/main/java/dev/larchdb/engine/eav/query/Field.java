package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.Row;
import dev.larchdb.engine.eav.internal.StoredAttribute;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.eav.internal.ValuePath;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ValuePath} as a query reads it from the entities that it meets.
 *
 * @param step the way to the entity whose id this is, if a path named it through a to-one link
 */
record Field(ValuePath path, @Nullable Step step) {

    static Field of(ValuePath path) {
        return new Field(path, null);
    }

    /** Returns the field of a value, or of the id that a to-one link holds. */
    static Field of(StoredEntity owner, StoredAttribute attribute) {
        return of(ValuePath.of(owner, attribute));
    }

    String name() {
        return path.name();
    }

    int slot() {
        return path.slot();
    }

    List<@Nullable String> moves() {
        return path.moves();
    }

    ValueType type() {
        return path.type();
    }

    boolean isSameAs(Field other) {
        return path.isSameAs(other.path);
    }

    boolean isId() {
        return path.startsAtId() && path.moves().isEmpty();
    }

    boolean isUndefined() {
        return path.isUndefined();
    }

    boolean inRow() {
        return path.slot() >= 0;
    }

    boolean many() {
        return path.multiValued();
    }

    boolean endsInCollection() {
        return path.endsInCollection();
    }

    /** Returns the field of the collections themselves, where this one is of their elements. */
    Field collections() {
        return of(path.collections());
    }

    /** Returns the one value of a field that is not {@link #many()}. A null entity has only missing values. */
    @Nullable
    Object value(@Nullable Hit hit) {
        return path.value(start(hit));
    }

    /** Offers the values, null ones too, until one is accepted. */
    boolean any(@Nullable Hit hit, Predicate<@Nullable Object> test) {
        return path.any(start(hit), test);
    }

    @Override
    public String toString() {
        return path.toString();
    }

    private @Nullable Object start(@Nullable Hit hit) {
        if (hit == null || path.isUndefined()) {
            return null;
        }
        if (path.startsAtId()) {
            return hit.id();
        }
        Row row = hit.row();
        return row == null ? null : row.get(path.slot());
    }
}
