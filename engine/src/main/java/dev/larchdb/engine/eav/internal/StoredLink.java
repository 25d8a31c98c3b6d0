package dev.larchdb.engine.eav.internal;

import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.internal.space.Space;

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
    private final StoredEntity target;
    private final byte[] forwardPrefix;
    private final byte[] inversePrefix;
    private final byte[] orderPrefix;

    StoredLink(StoredAttribute attribute, Link definition, StoredEntity target) {
        this.attribute = attribute;
        this.definition = definition;
        this.target = target;
        this.forwardPrefix = prefix(attribute, Space.LINK);
        this.inversePrefix = prefix(attribute, Space.INVERSE);
        this.orderPrefix = prefix(attribute, Space.LINK_ORDER);
    }

    public StoredAttribute attribute() {
        return attribute;
    }

    public StoredEntity owner() {
        return attribute.owner();
    }

    public StoredEntity target() {
        return target;
    }

    public Link definition() {
        return definition;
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

    byte[] orderPrefix() {
        return orderPrefix;
    }

    byte[] targetsOf(byte[] ownerId) {
        return Ranges.join(forwardPrefix, ownerId);
    }

    byte[] ownersOf(byte[] targetId) {
        return Ranges.join(inversePrefix, targetId);
    }

    byte[] forwardKey(byte[] ownerId, byte[] targetId) {
        return Ranges.join(targetsOf(ownerId), targetId);
    }

    byte[] inverseKey(byte[] ownerId, byte[] targetId) {
        return Ranges.join(ownersOf(targetId), ownerId);
    }

    private static byte[] prefix(StoredAttribute attribute, Space space) {
        return attribute.owner().rootKey(space).longValue(attribute.slot()).toBytes();
    }
}
