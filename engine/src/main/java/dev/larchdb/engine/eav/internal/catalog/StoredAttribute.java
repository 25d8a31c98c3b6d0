package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import org.jspecify.annotations.Nullable;

/** An attribute of one {@link Catalog}. */
public final class StoredAttribute {
    private final StoredType owner;
    private final String name;
    private final int slot;
    private final AttributeType type;
    private final Codec codec;
    private final @Nullable StoredLink link;

    StoredAttribute(StoredType owner, String name, int slot, AttributeType type) {
        this.owner = owner;
        this.name = name;
        this.slot = slot;
        this.type = type;
        if (type instanceof Link definition) {
            StoredType target = owner.catalog().find(definition.target());
            if (target == null) {
                throw new SchemaException(owner + "." + name + " links to " + definition.target()
                        + ", which is not defined. Define both together.");
            }
            this.codec = target.idCodec();
            this.link = new StoredLink(this, definition, target);
        } else {
            ValueType content = type == LargeObject.TEXT ? ValueType.Scalar.STRING : ValueType.Scalar.BYTES;
            this.codec = owner.codec(name, type instanceof ValueType value ? value : content);
            this.link = null;
        }
    }

    public String name() {
        return name;
    }

    public int slot() {
        return slot;
    }

    /** Returns the type that declares this attribute. */
    public StoredType owner() {
        return owner;
    }

    public AttributeType type() {
        return type;
    }

    /** Tells whether this is a value or a to-one link, and so is loaded with its entity. */
    public boolean inRow() {
        return link == null ? type instanceof ValueType : link.toOne();
    }

    /** Returns the codec of the value, or of the target's id. */
    public Codec codec() {
        return codec;
    }

    public @Nullable StoredLink link() {
        return link;
    }

    public StoredLink asLink() {
        if (link == null) {
            throw new SchemaException(this + " is not a link.");
        }
        return link;
    }

    @Override
    public String toString() {
        return owner + "." + name;
    }

    public byte[] encode(KeyWriter scratch, Object value) {
        try {
            codec.write(scratch.truncate(0), value);
            return scratch.toBytes();
        } catch (KeyWriter.Overflow e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Bad value for " + this + ": " + e.getMessage() + ".", e);
        }
    }

    public Chunks largeObject(byte[] id) {
        if (!(type instanceof LargeObject)) {
            throw new SchemaException(this + " is not a large object.");
        }
        return new Chunks(
                owner.rootKey(Space.LARGE_ATTRIBUTE).raw(id).longValue(slot).toBytes());
    }
}
