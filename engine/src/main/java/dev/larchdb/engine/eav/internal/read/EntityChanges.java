package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityChange.Kind;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyChanges.KeyChange;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The changed keys of a commit or a diff, told as changes of entities. It works lazily, by merging ranges that are
 * each in the order of ids.
 *
 * <p>Types and attributes that the catalog lacks are left out. An entity that stayed has the most specific type that
 * its changed keys reveal: load it to learn its own.
 */
public final class EntityChanges {
    private static final byte[] ALL = {};

    private final Catalog catalog;
    private final KeyChanges changes;

    public EntityChanges(Catalog catalog, KeyChanges changes) {
        this.catalog = catalog;
        this.changes = changes;
    }

    public Stream<EntityChange> all() {
        Deque<Iterator<EntityChange>> parts = new ArrayDeque<>();
        catalog.entities().stream()
                .filter(type -> type.parent() == null)
                .forEachOrdered(root -> parts.add(of(root).iterator()));
        // Under an iterator, flatMap would hold all the changes of one type.
        return LazyStream.of(() -> {
            while (!parts.isEmpty() && !parts.getFirst().hasNext()) {
                parts.removeFirst();
            }
            return parts.isEmpty() ? null : parts.getFirst().next();
        });
    }

    /** Returns the changes of entities that are, or as far as their keys tell may be, of a type. */
    public Stream<EntityChange> of(StoredType type) {
        return merge(type, ALL);
    }

    public Optional<EntityChange> of(StoredType type, Object id) {
        return merge(type, type.encodeId(id)).findFirst();
    }

    /** Returns the prefixes of all keys whose change is a change of one entity. */
    static List<byte[]> prefixesOf(StoredType type, Object id) {
        byte[] encoded = type.encodeId(id);
        return areasOf(type.catalog(), type.root()).stream()
                .map(area -> Ranges.join(area.prefix, encoded))
                .toList();
    }

    private static List<Area> areasOf(Catalog catalog, StoredType root) {
        List<Area> areas = new ArrayList<>();
        areas.add(new Area(root.rowPrefix(), null, null));
        for (StoredType member : catalog.entities()) {
            if (member.isA(root)) {
                areas.add(new Area(member.extentPrefix(), member, null));
                for (StoredLink link : member.ownLinks()) {
                    if (!link.toOne()) {
                        byte[] prefix = link.ordered() ? link.orderPrefix() : link.forwardPrefix();
                        areas.add(new Area(prefix, null, link.attribute()));
                    }
                }
            }
        }
        if (catalog.entities().stream()
                .flatMap(each -> each.attributes().stream())
                .anyMatch(each ->
                        each.type() instanceof LargeObject && each.owner().isA(root))) {
            areas.add(new Area(root.rootKey(Space.LARGE_ATTRIBUTE).toBytes(), null, null));
        }
        return areas;
    }

    private Stream<EntityChange> merge(StoredType type, byte[] only) {
        StoredType root = type.root();
        List<Source> sources = areasOf(catalog, root).stream()
                .map(area -> new Source(root, area, only))
                .toList();
        return LazyStream.of(() -> next(root, sources))
                .filter(change -> change.type().isA(type) || (change.kind() == Kind.UPDATE && type.isA(change.type())));
    }

    private @Nullable EntityChange next(StoredType root, List<Source> sources) {
        byte[] id = sources.stream()
                .map(Source::id)
                .filter(Objects::nonNull)
                .min(Comparator.nullsLast(Arrays::compareUnsigned))
                .orElse(null);
        if (id == null) {
            return null;
        }
        StoredType type = root;
        Kind kind = Kind.UPDATE;
        Set<String> attributes = new LinkedHashSet<>();
        for (Source source : sources) {
            while (Arrays.equals(source.id(), id)) {
                KeyChange change = source.take();
                StoredAttribute attribute = source.attribute(change, id);
                StoredType revealed = attribute == null ? source.extentOf : attribute.owner();
                if (attribute != null) {
                    attributes.add(attribute.name());
                }
                if (source.extentOf == root) {
                    kind = change.added() ? Kind.INSERT : Kind.DELETE;
                }
                type = revealed != null && revealed.isA(type) ? revealed : type;
            }
        }
        return new EntityChange(type, root.idCodec().decode(id), kind, Collections.unmodifiableSet(attributes));
    }

    /** A prefix that is followed by an id: that of a type's extent, of a to-many link, or else of slots. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Area(
            byte[] prefix,
            @Nullable StoredType extentOf,
            @Nullable StoredAttribute link) {}

    /** The changed keys of an area. */
    private final class Source {
        private final StoredType root;
        private final byte[] prefix;
        private final byte[] from;
        private final @Nullable StoredType extentOf;
        private final @Nullable StoredAttribute link;
        private @Nullable Iterator<KeyChange> keys;
        private @Nullable KeyChange head;
        private byte @Nullable [] id;

        Source(StoredType root, Area area, byte[] only) {
            this.root = root;
            this.prefix = area.prefix;
            this.from = Ranges.join(prefix, only);
            this.extentOf = area.extentOf;
            this.link = area.link;
        }

        byte @Nullable [] id() {
            if (keys == null) {
                keys = changes.keyChanges(from, Ranges.end(from)).iterator();
            }
            if (id == null && keys.hasNext()) {
                head = keys.next();
                id = root.readId(new KeyReader(head.key(), prefix.length, head.key().length), head.key());
            }
            return id;
        }

        KeyChange take() {
            id = null;
            return Objects.requireNonNull(head);
        }

        @Nullable
        StoredAttribute attribute(KeyChange change, byte[] entity) {
            if (link != null || extentOf != null) {
                return link;
            }
            return root.inSlot(
                    new KeyReader(change.key(), prefix.length + entity.length, change.key().length).longValue());
        }
    }
}
