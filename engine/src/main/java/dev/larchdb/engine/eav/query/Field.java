package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.Row;
import dev.larchdb.engine.eav.internal.StoredAttribute;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.eav.internal.StoredLink;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The values of one entity at a path that crosses no link: its id or an attribute, and from there down into embedded
 * values and through the elements of collections.
 *
 * @param entity the name of the entity type, for messages
 * @param name the path, which is the same for equal fields of one entity type
 * @param moves each the name of a part, or null for "every element"
 * @param enclosing the embedded types around the values, outermost first
 */
record Field(
        String entity,
        String name,
        int slot,
        List<@Nullable String> moves,
        ValueType type,
        List<ValueType.Embedded> enclosing) {
    private static final int ID = -1;
    private static final int UNDEFINED = -2;

    static Field id(StoredEntity owner) {
        return new Field(owner.name(), owner.idName(), ID, List.of(), owner.idType(), List.of());
    }

    static Field undefined(StoredEntity owner, String name) {
        return new Field(owner.name(), name, UNDEFINED, List.of(), ValueType.Scalar.ANY, List.of());
    }

    /** Returns the field of a value, or of the id that a to-one link holds. */
    static Field of(StoredEntity owner, StoredAttribute attribute) {
        StoredLink link = attribute.link();
        if (link != null) {
            ValueType id = link.target().idType();
            return new Field(owner.name(), attribute.name(), attribute.slot(), List.of(), id, List.of());
        }
        if (!(attribute.type() instanceof ValueType type)) {
            throw new IllegalArgumentException(
                    owner.name() + "." + attribute.name() + " is a large object, which a query cannot look into.");
        }
        return new Field(owner.name(), attribute.name(), attribute.slot(), List.of(), type, List.of()).elements();
    }

    /** Goes on to a field of an embedded value, or to the value under a key of a map. */
    Field part(String part, boolean lenient) {
        List<ValueType.Embedded> around = new ArrayList<>(enclosing);
        ValueType next = type == ValueType.Scalar.ANY ? type : null;
        if (type instanceof ValueType.Embedded embedded) {
            around.add(embedded);
            next = embedded.fields().get(part);
        } else if (type instanceof ValueType.MapOf map && Values.isText(map.key())) {
            next = map.value();
        }
        if (next == null && !lenient) {
            throw noSuchPart(part);
        }
        return next == null
                ? new Field(entity, name + "." + part, UNDEFINED, List.of(), ValueType.Scalar.ANY, List.of())
                : new Field(entity, name + "." + part, slot, movesAnd(part), next, around).elements();
    }

    boolean isId() {
        return slot == ID && moves.isEmpty();
    }

    boolean isUndefined() {
        return slot == UNDEFINED;
    }

    boolean inRow() {
        return slot >= 0;
    }

    boolean many() {
        for (int i = 0; i < moves.size(); i++) {
            if (moves.get(i) == null) {
                return true;
            }
        }
        return false;
    }

    boolean endsInCollection() {
        return !moves.isEmpty() && moves.get(moves.size() - 1) == null;
    }

    /** Returns the field of the collections themselves, where this one is of their elements. */
    Field collections() {
        int end = moves.size();
        while (end > 0 && moves.get(end - 1) == null) {
            end--;
        }
        return new Field(entity, name + "[]", slot, moves.subList(0, end), new ValueType.ListOf(type), enclosing);
    }

    /** Returns the one value of a field that is not {@link #many()}. A null entity has only missing values. */
    @Nullable
    Object value(@Nullable Hit hit) {
        Object value = start(hit);
        for (int i = 0; i < moves.size(); i++) {
            value = value instanceof Map<?, ?> parts ? parts.get(moves.get(i)) : null;
        }
        return value;
    }

    /** Offers the values, null ones too, until one is accepted. */
    boolean any(@Nullable Hit hit, Predicate<@Nullable Object> test) {
        return any(start(hit), 0, test);
    }

    @Override
    public String toString() {
        return entity + "." + name;
    }

    private @Nullable Object start(@Nullable Hit hit) {
        if (hit == null || slot == UNDEFINED) {
            return null;
        }
        if (slot == ID) {
            return hit.id();
        }
        Row row = hit.row();
        return row == null ? null : row.get(slot);
    }

    private boolean any(@Nullable Object value, int move, Predicate<@Nullable Object> test) {
        if (move == moves.size()) {
            return test.test(value);
        }
        String part = moves.get(move);
        if (part != null) {
            return any(value instanceof Map<?, ?> parts ? parts.get(part) : null, move + 1, test);
        }
        if (value != null) {
            for (Object element : (Collection<?>) value) {
                if (any(element, move + 1, test)) {
                    return true;
                }
            }
        }
        return false;
    }

    private Field elements() {
        if (type instanceof ValueType.Enclosing outer) {
            int at = enclosing.size() - 1 - outer.level();
            return new Field(entity, name, slot, moves, enclosing.get(at), enclosing.subList(0, at));
        }
        ValueType element = null;
        if (type instanceof ValueType.ListOf list && slot != ID) {
            element = list.element();
        } else if (type instanceof ValueType.SetOf set) {
            element = set.element();
        }
        return element == null ? this : new Field(entity, name, slot, movesAnd(null), element, enclosing).elements();
    }

    private List<@Nullable String> movesAnd(@Nullable String move) {
        List<@Nullable String> all = new ArrayList<>(moves);
        all.add(move);
        return all;
    }

    private SchemaException noSuchPart(String part) {
        String known = type instanceof ValueType.Embedded embedded
                ? "It has " + String.join(", ", embedded.fields().keySet()) + "."
                : "It is a plain value.";
        return new SchemaException(this + " has no field '" + part + "'. " + known);
    }
}
