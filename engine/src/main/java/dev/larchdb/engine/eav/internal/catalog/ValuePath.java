package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.internal.value.AnyCodec;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.CollectionCodec;
import dev.larchdb.engine.eav.internal.value.EmbeddedCodec;
import dev.larchdb.engine.eav.internal.value.MapCodec;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A way from an entity's id or one of its attributes, down into embedded values and across lists and sets, to the
 * values at its end. It crosses no link. Indexes and queries both reach their values through this.
 */
public final class ValuePath {
    private static final int ID = -1;
    private static final int UNDEFINED = -2;

    /** The name of the entity type, for messages. */
    private final String entity;

    private final String name;
    private final int slot;
    private final List<@Nullable String> moves;
    private final Codec leaf;
    private final boolean many;

    /** Whether the values are whole collections of what the leaf describes. */
    private final boolean whole;

    private ValuePath(String entity, String name, int slot, List<@Nullable String> moves, Codec leaf, boolean whole) {
        this.entity = entity;
        this.name = name;
        this.slot = slot;
        this.moves = moves;
        this.leaf = leaf;
        this.many = moves.stream().anyMatch(move -> move == null);
        this.whole = whole;
    }

    static ValuePath ofId(String entity, String name, Codec codec) {
        return new ValuePath(entity, name, ID, List.of(), codec, false);
    }

    /** Returns the path of what a slot holds, as a whole. */
    static ValuePath ofSlot(String entity, String name, int slot, Codec codec) {
        return new ValuePath(entity, name, slot, List.of(), codec, false);
    }

    /** Returns the path of something that an earlier schema lacks, whose value is always missing. */
    public static ValuePath undefined(String entity, String name) {
        return new ValuePath(entity, name, UNDEFINED, List.of(), AnyCodec.INSTANCE, false);
    }

    /** Goes on to a field of an embedded value, or to the value under a key of a map. */
    public ValuePath part(String part) {
        ValuePath next = findPart(part);
        if (next == null) {
            String known = elements().type() instanceof ValueType.Embedded embedded
                    ? "It has " + String.join(", ", embedded.fields().keySet()) + "."
                    : "It is a plain value.";
            throw new SchemaException(this + " has no field '" + part + "'. " + known);
        }
        return next;
    }

    public @Nullable ValuePath findPart(String part) {
        ValuePath from = elements();
        Codec next = from.leaf instanceof AnyCodec ? from.leaf : null;
        if (from.leaf instanceof EmbeddedCodec embedded) {
            next = embedded.field(part);
        } else if (from.leaf instanceof MapCodec map) {
            next = map.valuesUnderText();
        }
        return next == null ? null : from.move(name + "." + part, part, next).elements();
    }

    /** Takes a single value for a collection of one, as it reads once its type has become a collection. */
    public ValuePath asElements() {
        return endsInCollection() ? this : move(name, null, leaf);
    }

    /** Returns the path of the collections themselves, where this one is of their elements. */
    public ValuePath collections() {
        int end = moves.size();
        while (end > 0 && moves.get(end - 1) == null) {
            end--;
        }
        return new ValuePath(entity, name + "[]", slot, moves.subList(0, end), leaf, true);
    }

    /** Returns the path of the elements, where this one is of {@link #collections()} that hold no further ones. */
    public ValuePath members() {
        return move(whole ? name.substring(0, name.length() - "[]".length()) : name, null, leaf);
    }

    /** Returns the stored names, joined by dots. They describe the path but do not identify it. */
    public String name() {
        return name;
    }

    /** Returns the slot that the path starts at, which is negative for one that starts at no attribute. */
    public int slot() {
        return slot;
    }

    /** Returns the moves from there: each is the name of a part, or null for "every element". */
    public List<@Nullable String> moves() {
        return moves;
    }

    public ValueType type() {
        return whole ? new ValueType.ListOf(leaf.type()) : leaf.type();
    }

    public boolean startsAtId() {
        return slot == ID;
    }

    public boolean isUndefined() {
        return slot == UNDEFINED;
    }

    public boolean multiValued() {
        return many;
    }

    public boolean endsInCollection() {
        return !moves.isEmpty() && moves.get(moves.size() - 1) == null;
    }

    /** Tells whether another path of the same hierarchy leads to the same values. */
    public boolean isSameAs(ValuePath other) {
        return slot == other.slot && whole == other.whole && moves.equals(other.moves);
    }

    /** Returns the one value of a path that is not {@link #multiValued()}, given what it starts at. */
    public @Nullable Object value(@Nullable Object start) {
        Object value = start;
        for (int i = 0; i < moves.size(); i++) {
            value = value instanceof Map<?, ?> parts ? parts.get(moves.get(i)) : null;
        }
        return whole && value != null ? collection(value) : value;
    }

    /** Offers the values, null ones too, until one is accepted. */
    public boolean any(@Nullable Object start, Predicate<@Nullable Object> test) {
        return any(start, 0, false, test);
    }

    @Override
    public String toString() {
        return entity + "." + name;
    }

    /** Returns the values at the end. Wherever the way ends early, at a null or an empty collection, it gives null. */
    public List<@Nullable Object> values(@Nullable Object start) {
        List<@Nullable Object> values = new ArrayList<>(1);
        any(start, 0, true, value -> !values.add(value));
        return values;
    }

    Codec leaf() {
        return leaf;
    }

    boolean hasField(String field) {
        return elements().leaf instanceof EmbeddedCodec embedded && embedded.field(field) != null;
    }

    private boolean any(@Nullable Object value, int move, boolean emptyIsNull, Predicate<@Nullable Object> test) {
        if (move == moves.size()) {
            return test.test(whole && value != null ? collection(value) : value);
        }
        String part = moves.get(move);
        if (part != null) {
            return any(value instanceof Map<?, ?> parts ? parts.get(part) : null, move + 1, emptyIsNull, test);
        }
        Collection<?> elements = value == null ? List.of() : collection(value);
        if (elements.isEmpty()) {
            return emptyIsNull && test.test(null);
        }
        for (Object element : elements) {
            if (any(element, move + 1, emptyIsNull, test)) {
                return true;
            }
        }
        return false;
    }

    private static Collection<?> collection(Object value) {
        return value instanceof Collection<?> elements ? elements : List.of(value);
    }

    ValuePath elements() {
        return leaf instanceof CollectionCodec collection
                ? move(name, null, collection.element()).elements()
                : this;
    }

    private ValuePath move(String nextName, @Nullable String move, Codec next) {
        List<@Nullable String> all = new ArrayList<>(moves);
        all.add(move);
        return new ValuePath(entity, nextName, slot, all, next, false);
    }
}
