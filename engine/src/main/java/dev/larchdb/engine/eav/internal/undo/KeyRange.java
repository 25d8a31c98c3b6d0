package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import java.util.Arrays;

/** The keys that hold one thing, which a later commit may have changed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record KeyRange(byte[] from, byte[] to) {

    static final KeyRange SCHEMA = under(Space.SCHEMA.key().toBytes());

    static KeyRange under(byte[] prefix) {
        return new KeyRange(prefix, Ranges.end(prefix));
    }

    static KeyRange only(byte[] key) {
        return new KeyRange(key, Arrays.copyOf(key, key.length + 1));
    }

    /** Returns the key that says that an entity exists, and is of a type. */
    static KeyRange existence(StoredType type, byte[] id) {
        return only(type.extentKey(id));
    }

    static KeyRange of(StoredAttribute attribute, byte[] id) {
        StoredLink link = attribute.link();
        if (link != null && !link.toOne()) {
            return under(link.ordered() ? Ranges.join(link.orderPrefix(), id) : link.targetsOf(id));
        }
        Space space = attribute.inRow() ? Space.ROW : Space.LARGE_ATTRIBUTE;
        return under(attribute
                .owner()
                .rootKey(space)
                .raw(id)
                .longValue(attribute.slot())
                .toBytes());
    }

    boolean isChangedBy(KeyChanges changes) {
        return changes.keyChanges(from, to).findAny().isPresent();
    }
}
