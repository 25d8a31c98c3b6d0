package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.catalog.ValuePath;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ValuePath} as a query reads it from the entities that it meets.
 *
 * @param step the way to the entity whose id this is, if a path named it through a to-one link
 */
public record Field(ValuePath path, @Nullable Step step) {

    static Field of(ValuePath path) {
        return new Field(path, null);
    }

    /** Returns the field of a value, or of the id that a to-one link holds. */
    public static Field of(StoredType owner, StoredAttribute attribute) {
        return of(owner.path(attribute));
    }

    public String name() {
        return path.name();
    }

    public int slot() {
        return path.slot();
    }

    public List<@Nullable String> moves() {
        return path.moves();
    }

    public ValueType type() {
        return path.type();
    }

    public boolean isSameAs(Field other) {
        return path.isSameAs(other.path);
    }

    public boolean isId() {
        return path.startsAtId() && path.moves().isEmpty();
    }

    public boolean isUndefined() {
        return path.isUndefined();
    }

    public boolean inRow() {
        return path.slot() >= 0;
    }

    public boolean many() {
        return path.multiValued();
    }

    public boolean endsInCollection() {
        return path.endsInCollection();
    }

    /** Returns the field of the collections themselves, where this one is of their elements. */
    public Field collections() {
        return of(path.collections());
    }

    /** Returns the field of the elements, where this one is of {@link #collections()}. */
    public Field elements() {
        return of(path.members());
    }

    /** Returns the one value of a field that is not {@link #many()}. A null entity has only missing values. */
    public @Nullable Object value(@Nullable Hit hit) {
        return path.value(start(hit));
    }

    /** Offers the values, null ones too, until one is accepted. */
    public boolean any(@Nullable Hit hit, Predicate<@Nullable Object> test) {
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
        return hit.value(path.slot());
    }
}
