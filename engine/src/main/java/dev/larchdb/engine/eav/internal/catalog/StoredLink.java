package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;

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
    private final byte[] forwardPrefix;
    private final byte[] inversePrefix;
    private final byte[] orderPrefix;

    StoredLink(StoredAttribute attribute, Link definition, StoredType target) {
        this.attribute = attribute;
        this.definition = definition;
        this.target = target;
        DeleteRule given = SchemaParts.onDelete(definition);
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
