package dev.larchdb.engine.eav.internal.undo;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One state of the database, read by the numbers of types and slots, which mean the same in every state. Ids are encoded. */
record Side(Keys keys, Catalog catalog) {

    static Side of(Keys keys) {
        return new Side(keys, Catalog.of(keys));
    }

    @Nullable
    StoredType counterpart(StoredType type) {
        return catalog.find(type.number());
    }

    @Nullable
    StoredAttribute counterpart(StoredAttribute attribute) {
        StoredType root = counterpart(attribute.owner().root());
        return root == null ? null : root.inSlot(attribute.slot());
    }

    /** Returns the entity that has an id in a type's hierarchy. */
    @Nullable
    EncodedRow row(StoredType type, byte[] id) {
        StoredType root = counterpart(type.root());
        return root == null ? null : EncodedRow.read(keys, root, id);
    }

    boolean has(StoredType type, byte[] id) {
        return keys.contains(type.extentKey(id));
    }

    boolean links(StoredLink link, byte[] owner, byte[] target) {
        return keys.contains(link.inverseKey(owner, target));
    }

    /** Returns the targets of a link as this state defines it: in the order of a list, else ascending. */
    List<byte[]> targets(StoredLink link, byte[] owner) {
        StoredAttribute own = counterpart(link.attribute());
        return own == null
                ? List.of()
                : new EntityReader(keys)
                        .targets(own.asLink(), own.owner().idCodec().decode(owner)).toList().stream()
                                .map(own.asLink().target()::encodeId)
                                .toList();
    }

    Stream<byte[]> owners(StoredLink link, byte[] target) {
        byte[] prefix = link.ownersOf(target);
        return Prefix.each(Ranges.under(keys, prefix), cursor -> cursor.copyKey(prefix.length));
    }

    /** Tells whether another state has the very same keys in a range. */
    boolean agreesWith(Side other, KeyRange range) {
        try (Cursor mine = keys.ascending(range.from(), range.to());
                Cursor theirs = other.keys.ascending(range.from(), range.to())) {
            while (mine.next()) {
                if (!theirs.next() || !Arrays.equals(mine.key(), 0, mine.length(), theirs.key(), 0, theirs.length())) {
                    return false;
                }
            }
            return !theirs.next();
        }
    }

    /** Returns the value of a slot, which a row of an older schema may not have. */
    static byte @Nullable [] value(@Nullable EncodedRow row, int slot) {
        return row == null || slot >= row.type().slots() ? null : row.get(slot);
    }
}
