package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads entities and their links from a snapshot or a transaction, for one thread. */
public final class EntityReader {
    private final Keys keys;
    private final RowDecoder decoder;
    private final KeyWriter scratch = new KeyWriter();

    public EntityReader(Keys keys) {
        this.keys = keys;
        this.decoder = new RowDecoder(keys);
    }

    /** Returns an entity of the type or a subtype, or null if there is none with the id. */
    public @Nullable Row load(StoredType type, Object id) {
        return load(type, id, null);
    }

    /** Loads an entity, and decodes only the wanted slots unless those are null. */
    public @Nullable Row load(StoredType type, Object id, boolean @Nullable [] wanted) {
        type.writeId(scratch.truncate(0).raw(type.rowPrefix()), id);
        return loadUnderScratch(type, id, wanted);
    }

    /** Loads the entity whose encoded id lies in part of a key. */
    public @Nullable Row loadAt(StoredType type, byte[] key, int idFrom, int idTo, boolean @Nullable [] wanted) {
        scratch.truncate(0).raw(type.rowPrefix()).raw(key, idFrom, idTo);
        return loadUnderScratch(type, null, wanted);
    }

    /** Loads whole entities together, with null for each that is not there. It is meant for a few dozen at a time. */
    public @Nullable Row[] loadAll(StoredType type, List<Object> ids) {
        byte[][] prefixes = new byte[ids.size()][];
        int start = scratch.truncate(0).raw(type.rowPrefix()).length();
        for (int i = 0; i < prefixes.length; i++) {
            type.writeId(scratch.truncate(start), ids.get(i));
            prefixes[i] = scratch.toBytes();
        }
        @Nullable Row[] rows = decoder.decodeAll(type, prefixes, ids);
        for (int i = 0; i < rows.length; i++) {
            rows[i] = ifOfType(rows[i], type);
        }
        return rows;
    }

    private @Nullable Row loadUnderScratch(StoredType type, @Nullable Object id, boolean @Nullable [] wanted) {
        byte[] prefix = scratch.buffer();
        int length = scratch.length();
        return ifOfType(
                wanted == null
                        ? decoder.decode(type, prefix, length, keys.spot(prefix, length), id)
                        : decoder.decode(type, scratch.toBytes(), wanted),
                type);
    }

    private static @Nullable Row ifOfType(@Nullable Row row, StoredType type) {
        return row != null && row.type().isA(type) ? row : null;
    }

    public boolean exists(StoredType type, Object id) {
        return keys.contains(type.extentKey(type.encodeId(id)));
    }

    public long count(StoredType type) {
        return Ranges.count(keys, type.extentPrefix());
    }

    public RowCursor rows(StoredType type, boolean @Nullable [] wanted) {
        return new RowCursor(keys, type, wanted);
    }

    public IdCursor ids(StoredType type) {
        return new IdCursor(keys, type.extentPrefix(), false, type);
    }

    /** Returns the targets of an owner: in the order of a list, else in that of their ids. */
    public IdCursor targets(StoredLink link, Object ownerId) {
        return new IdCursor(keys, targetsPrefix(link, ownerId), link.ordered(), link.target());
    }

    public IdCursor owners(StoredLink link, Object targetId) {
        return new IdCursor(keys, link.inversePrefix(targetId), false, link.owner());
    }

    public long countTargets(StoredLink link, Object ownerId) {
        return Ranges.count(keys, targetsPrefix(link, ownerId));
    }

    public long countOwners(StoredLink link, Object targetId) {
        return Ranges.count(keys, link.inversePrefix(targetId));
    }

    public boolean linked(StoredLink link, Object ownerId, Object targetId) {
        return keys.contains(
                link.inverseKey(link.owner().encodeId(ownerId), link.target().encodeId(targetId)));
    }

    public IdCursor others(LinkEnd end, Object id) {
        return end.inverse() ? owners(end.link(), id) : targets(end.link(), id);
    }

    /** Returns the entities at the other end once each and in the order of their ids, also those of a list. */
    public IdCursor distinctOthers(LinkEnd end, Object id) {
        StoredLink link = end.link();
        return end.inverse() || !link.ordered()
                ? others(end, id)
                : new IdCursor(keys, link.forwardPrefix(id), false, link.target());
    }

    /** Returns each index at which a target stands in an owner's list, in O(log n) for each. */
    public List<Integer> places(StoredLink link, Object ownerId, Object targetId) {
        byte[] owner = link.owner().encodeId(ownerId);
        byte[] list = link.byPosition(owner);
        byte[] occurrences =
                link.byTarget(owner, link.target().encodeId(targetId)).toBytes();
        List<Integer> places = new ArrayList<>(1);
        try (Cursor cursor = Ranges.under(keys, occurrences)) {
            while (cursor.next()) {
                places.add(Math.toIntExact(keys.count(list, Ranges.join(list, cursor.copyKey(occurrences.length)))));
            }
        }
        return places;
    }

    /** Counts the pairs of entities that a link joins. */
    public long countLinks(StoredLink link) {
        return Ranges.count(keys, link.inversePrefix());
    }

    public long count(LinkEnd end, Object id) {
        return end.inverse() ? countOwners(end.link(), id) : countTargets(end.link(), id);
    }

    public boolean joins(LinkEnd end, Object id, Object other) {
        return end.inverse() ? linked(end.link(), other, id) : linked(end.link(), id, other);
    }

    /** Returns where a large object is, whether or not it or its entity exists. */
    public Chunks largeObject(StoredAttribute attribute, Object id) {
        return attribute.largeObject(attribute.owner().encodeId(id));
    }

    private static byte[] targetsPrefix(StoredLink link, Object ownerId) {
        byte[] owner = link.owner().encodeId(ownerId);
        if (link.toOne()) {
            return new KeyWriter()
                    .raw(link.owner().rowPrefix())
                    .raw(owner)
                    .longValue(link.attribute().slot())
                    .toBytes();
        }
        return link.ordered() ? link.byPosition(owner) : link.targetsOf(owner);
    }
}
