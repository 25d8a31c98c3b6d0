package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** A link or an inverse. Its elements are entities, or {@link Ref}s to them. */
public final class LinkProperty {
    /**
     * The way from a member to a value that it is sorted by.
     *
     * @param values a property of the last entity and then the parts within it, or nothing for that entity's id
     */
    public record SortKey(List<LinkProperty> links, List<ValueProperty> values) {}

    public final EntityModel<?> owner;
    public final LinkParts parts;
    public final Accessor accessor;
    public final boolean inverse;
    public final boolean owned;
    /** Whether the targets are saved with the entity, because they are owned or by a cascade. */
    public final boolean saves;

    public final boolean required;
    public final boolean many;
    public final boolean list;
    public final boolean ref;

    private final @Nullable String inverseOf;

    // Classes link in cycles, so these are set once every class of a cycle has its model.
    private @Nullable EntityModel<?> target;
    private @Nullable LinkProperty forward;

    /** Whether this is a {@code @Link} with an inverse that holds one entity. */
    private volatile boolean seenSingly;

    /** For a {@code @Link}, the inverse that saves the link's owners. */
    private volatile @Nullable LinkProperty savingInverse;

    private @Nullable MemberOrder<SortKey> order;
    private volatile @Nullable MemberHashes hashes;

    LinkProperty(EntityModel<?> owner, LinkParts parts) {
        this.owner = owner;
        this.parts = parts;
        this.accessor = parts.accessor();
        this.inverseOf = parts.inverseOf();
        this.inverse = inverseOf != null;
        this.owned = parts.has(LinkParts.Trait.OWNED);
        this.saves = owned || parts.has(LinkParts.Trait.SAVES);
        this.required = parts.has(LinkParts.Trait.REQUIRED);
        this.many = parts.has(LinkParts.Trait.MANY);
        this.list = parts.has(LinkParts.Trait.LIST);
        this.ref = parts.has(LinkParts.Trait.LAZY);
    }

    public String where() {
        return accessor.where();
    }

    public EntityModel<?> target() {
        return Objects.requireNonNull(target);
    }

    /** Returns the {@code @Link} that this is a side of, in the entity that declares it. */
    public LinkProperty forward() {
        return Objects.requireNonNull(forward);
    }

    /** Tells whether the target is loaded with its owner. */
    boolean eager() {
        return !many && !ref;
    }

    /** Tells whether this is the way back to an entity that saves this one, and which is loaded with it. */
    public boolean leadsToOwner() {
        return eager() && savingSide() != null;
    }

    /** Returns the other side of the link, if saving the entity there saves the one here. */
    public @Nullable LinkProperty savingSide() {
        LinkProperty link = forward();
        return !inverse ? link.savingInverse : link.saves ? link : null;
    }

    /** Returns the order of the members, unless it is the stored one. */
    public @Nullable MemberOrder<SortKey> order() {
        return order;
    }

    /** Tells whether a change from this side is a change to a value of a versioned target. */
    public boolean raisesTargetsVersion() {
        return inverse && !forward().many && target().version != null;
    }

    /** Tells whether a member can belong to only one entity, so that linking it takes it from another. */
    public boolean takes() {
        return inverse ? !forward().many : owned || forward().seenSingly;
    }

    /** Tells whether a property, which may be another template's, is the same side of the same stored link. */
    public boolean isSameEndAs(LinkProperty other) {
        return inverse == other.inverse
                && forward().owner.name().equals(other.forward().owner.name())
                && forward()
                        .accessor
                        .storedName()
                        .equals(other.forward().accessor.storedName());
    }

    public MemberHashes hashes() {
        MemberHashes known = hashes;
        if (known == null) {
            known = MemberHashes.of(this);
            hashes = known;
        }
        return known;
    }

    void sortBy(MemberOrder<SortKey> stated) {
        order = stated;
    }

    void pointTo(EntityModel<?> model) {
        target = model;
    }

    /** Finds and checks the {@code @Link}, once every link has its target. */
    void pair() {
        forward = (inverseOf != null ? namedLink(inverseOf) : this).declaration();
        if (inverse && !many) {
            forward.seenSingly = true;
        }
        if (inverse && saves) {
            forward.savingInverse = declaration();
        }
        if (saves && !owned) {
            target().root.savedByCascade = true;
        }
    }

    /** Returns the stored id that an element has now, or null if it is unsaved. */
    public @Nullable Object idOf(Object element) {
        Object entity = entityOf(element);
        return entity != null
                ? target().id.storedOf(entity)
                : target().storedId(Objects.requireNonNull(((Ref<?>) element).id()));
    }

    /** Returns the entity behind an element, if it is at hand. */
    public static @Nullable Object entityOf(Object element) {
        if (element instanceof Ref<?> reference) {
            return reference.isLoaded() ? reference.get() : null;
        }
        return element;
    }

    /** Tells whether an object could be one of the elements. */
    public boolean accepts(@Nullable Object candidate) {
        if (candidate instanceof Ref<?> reference) {
            return ref && target().root.type().isAssignableFrom(reference.type());
        }
        return !ref && target().type().isInstance(candidate);
    }

    @Override
    public String toString() {
        return where();
    }

    private LinkProperty declaration() {
        EntityModel<?> parent = owner.parent;
        LinkProperty inherited = parent == null ? null : parent.link(accessor.name());
        return inherited == null ? this : inherited.declaration();
    }

    private LinkProperty namedLink(String name) {
        String other = target().type().getSimpleName();
        LinkProperty link = target().link(name);
        if (link == null || link.inverse) {
            throw new MappingException(where() + " is the @Inverse of \"" + name + "\", but " + other
                    + " has no @Link of that name. Name the property of " + other + " that links here.");
        }
        if (!owner.isA(link.target())) {
            throw new MappingException(where() + " is the @Inverse of " + link.where() + ", which links to "
                    + link.target().type().getSimpleName() + ". Declare the inverse there.");
        }
        EntityModel<?> declaring = link.declaration().owner;
        if (declaring != target() && !parts.has(LinkParts.Trait.NARROWED)) {
            throw new MappingException(where() + " holds only " + other + ", but any "
                    + declaring.type().getSimpleName() + " may link here. Declare it with that type.");
        }
        if (parts.has(LinkParts.Trait.DELETES)
                && declaration().owner != link.declaration().target()) {
            String any = link.declaration().target().type().getSimpleName();
            throw new MappingException(where() + " cascades deletes, which would hold for every " + any + " that "
                    + link.where() + " links to. Declare the inverse in " + any + ", or link to "
                    + declaration().owner.type().getSimpleName() + " alone.");
        }
        if (eager()
                && link.eager()
                && owner.type().isRecord()
                && target().type().isRecord()) {
            throw new MappingException(where() + " and " + link.where() + " make two records contain each other, so"
                    + " neither can be made first. Declare one of them as a Ref.");
        }
        return link;
    }
}
