package dev.larchdb.engine.eav.schema;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A link to entities of a type or its subtypes. It can always be followed in both directions. */
public final class Link implements AttributeType {
    /** How many targets an owner has. Constants may be added. Their names are stored, so they never change. */
    public enum Cardinality {
        ONE,
        SET,
        /** Many, in order and with duplicates. */
        LIST
    }

    private final String target;
    private final Cardinality cardinality;
    private final @Nullable String inverse;
    private final boolean exclusive;
    private final boolean owned;
    private final boolean required;

    /** The name of the rule for a deleted target, or null if {@link #required} says it all. */
    private final @Nullable String onDelete;

    private final boolean deletesTargets;
    /** The name of the target's link whose other side this link repeats, or null. */
    private final @Nullable String mirrors;

    // Larch calls this through SchemaParts too.
    private Link(
            String target,
            Cardinality cardinality,
            @Nullable String inverse,
            boolean exclusive,
            boolean owned,
            boolean required,
            @Nullable String onDelete,
            boolean deletesTargets,
            @Nullable String mirrors) {
        this.target = target;
        this.cardinality = cardinality;
        this.inverse = inverse;
        this.exclusive = exclusive || owned;
        this.owned = owned;
        this.required = required;
        this.onDelete = required && "REFUSE".equals(onDelete) ? null : onDelete;
        this.deletesTargets = deletesTargets;
        this.mirrors = mirrors;
    }

    public static Link toOne(String target) {
        return new Link(target, Cardinality.ONE, null, false, false, false, null, false, null);
    }

    public static Link toSet(String target) {
        return new Link(target, Cardinality.SET, null, false, false, false, null, false, null);
    }

    public static Link toList(String target) {
        return new Link(target, Cardinality.LIST, null, false, false, false, null, false, null);
    }

    public Link withInverse(String name) {
        return new Link(target, cardinality, name, exclusive, owned, required, onDelete, deletesTargets, mirrors);
    }

    public Link asExclusive() {
        return new Link(target, cardinality, inverse, true, owned, required, onDelete, deletesTargets, mirrors);
    }

    public Link asOwned() {
        return new Link(target, cardinality, inverse, true, true, required, onDelete, deletesTargets, mirrors);
    }

    public Link asRequired() {
        return new Link(target, cardinality, inverse, exclusive, owned, true, onDelete, deletesTargets, mirrors);
    }

    public String target() {
        return target;
    }

    public Cardinality cardinality() {
        return cardinality;
    }

    /** Returns the name under which targets see their owners. */
    public @Nullable String inverse() {
        return inverse;
    }

    /** Tells whether a target has at most one owner, so that linking it takes it from the former one. */
    public boolean exclusive() {
        return exclusive;
    }

    /** Tells whether a target is deleted with its owner or when taken out. An owned link is exclusive. */
    public boolean owned() {
        return owned;
    }

    /** Tells whether a target cannot be deleted while linked, and a to-one link cannot be null. */
    public boolean required() {
        return required;
    }

    // Larch calls these three through SchemaParts.
    @Nullable
    String onDelete() {
        return onDelete;
    }

    boolean deletesTargets() {
        return deletesTargets;
    }

    @Nullable
    String mirrors() {
        return mirrors;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Link that
                && target.equals(that.target)
                && cardinality == that.cardinality
                && Objects.equals(inverse, that.inverse)
                && exclusive == that.exclusive
                && owned == that.owned
                && required == that.required
                && Objects.equals(onDelete, that.onDelete)
                && deletesTargets == that.deletesTargets
                && Objects.equals(mirrors, that.mirrors);
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                target, cardinality, inverse, exclusive, owned, required, onDelete, deletesTargets, mirrors);
    }

    @Override
    public String toString() {
        return "Link[target=" + target + ", cardinality=" + cardinality + ", inverse=" + inverse + ", exclusive="
                + exclusive + ", owned=" + owned + ", required=" + required
                + (onDelete == null ? "" : ", onDelete=" + onDelete) + (deletesTargets ? ", deletesTargets=true" : "")
                + (mirrors == null ? "" : ", mirrors=" + mirrors) + "]";
    }
}
