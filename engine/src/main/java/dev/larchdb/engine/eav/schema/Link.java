package dev.larchdb.engine.eav.schema;

import org.jspecify.annotations.Nullable;

/**
 * A link to entities of a type or its subtypes. It can always be followed in both directions.
 *
 * @param inverse the name under which targets see their owners
 * @param exclusive whether a target has at most one owner, so that linking it takes it from the former one
 * @param owned whether a target is deleted with its owner or when taken out; an owned link is exclusive
 * @param required whether a target cannot be deleted while linked, and a to-one link cannot be null
 */
public record Link(
        String target,
        Cardinality cardinality,
        @Nullable String inverse,
        boolean exclusive,
        boolean owned,
        boolean required)
        implements AttributeType {

    /** How many targets an owner has. */
    public enum Cardinality {
        ONE,
        SET,
        /** Many, in order and with duplicates. */
        LIST
    }

    public Link {
        exclusive = exclusive || owned;
    }

    public static Link toOne(String target) {
        return new Link(target, Cardinality.ONE, null, false, false, false);
    }

    public static Link toSet(String target) {
        return new Link(target, Cardinality.SET, null, false, false, false);
    }

    public static Link toList(String target) {
        return new Link(target, Cardinality.LIST, null, false, false, false);
    }

    public Link withInverse(String name) {
        return new Link(target, cardinality, name, exclusive, owned, required);
    }

    public Link asExclusive() {
        return new Link(target, cardinality, inverse, true, owned, required);
    }

    public Link asOwned() {
        return new Link(target, cardinality, inverse, true, true, required);
    }

    public Link asRequired() {
        return new Link(target, cardinality, inverse, exclusive, owned, true);
    }
}
