package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A link of one {@link Catalog}. Its keys start with their space, the number of the owner's root type, and the slot.
 *
 * <pre>
 * INVERSE     target, owner                    every link
 * LINK        owner, target                    to-many links; a to-one link is a value of its owner
 * LINK_ORDER  owner, false, position, target   lists, once for each occurrence
 * LINK_ORDER  owner, true, target, position    the same, to find the occurrences of one target
 * </pre>
 */
public final class StoredLink {
    private final StoredAttribute attribute;
    private final Link definition;
    private final StoredType target;
    private final DeleteRule onDelete;
    private final LinkRules rules;
    private final byte[] forwardPrefix;
    private final byte[] inversePrefix;
    private final byte[] orderPrefix;

    // Links refer to each other, so these are set once the catalog has all of them.
    private @Nullable StoredLink mirrored;
    private final List<StoredLink> mirrors = new ArrayList<>(0);

    StoredLink(StoredAttribute attribute, Link definition, StoredType target) {
        this.attribute = attribute;
        this.definition = definition;
        this.target = target;
        this.rules = SchemaParts.rules(definition);
        DeleteRule given = rules.onDelete();
        this.onDelete = given == DeleteRule.UNLINK && definition.required() ? DeleteRule.REFUSE : given;
        this.forwardPrefix = prefix(attribute, Space.LINK);
        this.inversePrefix = prefix(attribute, Space.INVERSE);
        this.orderPrefix = prefix(attribute, Space.LINK_ORDER);
    }

    public StoredAttribute attribute() {
        return attribute;
    }

    public StoredType owner() {
        return attribute.owner();
    }

    public StoredType target() {
        return target;
    }

    public Link definition() {
        return definition;
    }

    public DeleteRule onDelete() {
        return onDelete;
    }

    public boolean deletesTargets() {
        return rules.deletesTargets();
    }

    /** Returns the link of the target whose other side this one repeats. */
    public @Nullable StoredLink mirrored() {
        return mirrored;
    }

    /** Returns the links of the targets that repeat this one's other side. */
    public List<StoredLink> mirrors() {
        return mirrors;
    }

    /** A mirror of a link that has been dropped is a plain link. */
    void resolveMirror() {
        StoredAttribute named = rules.mirrors() == null ? null : target.find(rules.mirrors());
        StoredLink link = named == null ? null : named.link();
        if (link != null && toOne() && link.rules.mirrors() == null && owner().root() == link.target.root()) {
            mirrored = link;
            link.mirrors.add(this);
        }
    }

    public boolean toOne() {
        return definition.cardinality() == Link.Cardinality.ONE;
    }

    public boolean ordered() {
        return definition.cardinality() == Link.Cardinality.LIST;
    }

    public byte[] forwardPrefix() {
        return forwardPrefix;
    }

    public byte[] forwardPrefix(Object ownerId) {
        return Ranges.join(forwardPrefix, owner().encodeId(ownerId));
    }

    public byte[] inversePrefix() {
        return inversePrefix;
    }

    public byte[] inversePrefix(Object targetId) {
        return Ranges.join(inversePrefix, target.encodeId(targetId));
    }

    @Override
    public String toString() {
        return attribute.toString();
    }

    public byte[] orderPrefix() {
        return orderPrefix;
    }

    public byte[] byPosition(byte[] ownerId) {
        return new KeyWriter().raw(orderPrefix).raw(ownerId).bool(false).toBytes();
    }

    public KeyWriter byTarget(byte[] ownerId, byte[] targetId) {
        return new KeyWriter().raw(orderPrefix).raw(ownerId).bool(true).raw(targetId);
    }

    public byte[] targetsOf(byte[] ownerId) {
        return Ranges.join(forwardPrefix, ownerId);
    }

    public byte[] ownersOf(byte[] targetId) {
        return Ranges.join(inversePrefix, targetId);
    }

    public byte[] forwardKey(byte[] ownerId, byte[] targetId) {
        return Ranges.join(targetsOf(ownerId), targetId);
    }

    public byte[] inverseKey(byte[] ownerId, byte[] targetId) {
        return Ranges.join(ownersOf(targetId), ownerId);
    }

    private static byte[] prefix(StoredAttribute attribute, Space space) {
        return attribute.owner().rootKey(space).longValue(attribute.slot()).toBytes();
    }
}
