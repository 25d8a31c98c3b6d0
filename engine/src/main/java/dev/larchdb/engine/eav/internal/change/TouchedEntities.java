package dev.larchdb.engine.eav.internal.change;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.TouchedEntity.Kind;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyChanges.KeyChange;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.space.Subjects;
import dev.larchdb.engine.item.internal.KeyReader;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entities that the changed keys of a commit or a diff belong to. It works lazily, by merging ranges that are each in
 * the order of ids, and reads no state of the database.
 *
 * <p>An entity that stayed has the most specific type that its changed keys reveal: load it to learn its own.
 */
public final class TouchedEntities {

    private static final byte[] ALL = {};

    private final Catalog before;
    private final Catalog after;
    private final KeyChanges changes;
    private final boolean inverses;

    /** Reads by one catalog, and so leaves out the types and attributes that it lacks. A link counts for its owner. */
    public TouchedEntities(Catalog catalog, KeyChanges changes) {
        this(catalog, catalog, changes, false);
    }

    /** Reads by the catalogs on both sides. With {@code inverses}, a link also counts for a target that has a name for it. */
    public TouchedEntities(Catalog before, Catalog after, KeyChanges changes, boolean inverses) {
        this.before = before;
        this.after = after;
        this.changes = changes;
        this.inverses = inverses;
    }

    /** Returns them by the number of their hierarchy, and then by id. */
    public Stream<TouchedEntity> all() {
        Map<Integer, StoredType> roots = new TreeMap<>();
        types().filter(type -> type.parent() == null).forEachOrdered(root -> roots.putIfAbsent(root.number(), root));
        Deque<Iterator<TouchedEntity>> parts = new ArrayDeque<>();
        roots.values().forEach(root -> parts.add(of(root).iterator()));
        // Under an iterator, flatMap would hold all the changes of one type.
        return LazyStream.of(() -> {
            while (!parts.isEmpty() && !parts.getFirst().hasNext()) {
                parts.removeFirst();
            }
            return parts.isEmpty() ? null : parts.getFirst().next();
        });
    }

    /** Returns the entities that are, or as far as their keys tell may be, of a type. */
    public Stream<TouchedEntity> of(StoredType type) {
        return merge(type, ALL);
    }

    public Optional<TouchedEntity> of(StoredType type, Object id) {
        return merge(type, type.encodeId(id)).findFirst();
    }

    /** Returns the prefixes of all keys whose change is a change of one entity. */
    public static List<byte[]> prefixesOf(StoredType type, byte[] id, boolean inverses) {
        return areasOf(type.catalog().entities().stream(), type.root(), inverses).stream()
                .map(area -> Ranges.join(area.prefix, id))
                .toList();
    }

    /** The later catalog comes first, so that its names are the ones used. */
    private Stream<StoredType> types() {
        return Stream.of(after, before).distinct().flatMap(catalog -> catalog.entities().stream());
    }

    private static Collection<Area> areasOf(Stream<StoredType> types, StoredType root, boolean inverses) {
        Map<ByteBuffer, Area> areas = new LinkedHashMap<>();
        Consumer<Area> add = area -> areas.putIfAbsent(ByteBuffer.wrap(area.prefix), area);
        add.accept(new Area(root.rowPrefix(), null, null));
        types.filter(member -> member.isA(root)).forEachOrdered(member -> {
            add.accept(new Area(member.extentPrefix(), member, null));
            for (StoredLink link : member.ownLinks()) {
                if (!link.toOne()) {
                    byte[] prefix = link.ordered() ? link.orderPrefix() : link.forwardPrefix();
                    add.accept(new Area(prefix, member, link.attribute().name()));
                }
            }
            for (StoredLink link : inverses ? member.incoming() : List.<StoredLink>of()) {
                String name = link.definition().inverse();
                if (name != null && member.find(name) == null) {
                    add.accept(new Area(link.inversePrefix(), member, name));
                }
            }
            if (member.hasLargeObjects()) {
                add.accept(new Area(root.rootKey(Space.LARGE_ATTRIBUTE).toBytes(), null, null));
            }
        });
        return areas.values();
    }

    private Stream<TouchedEntity> merge(StoredType type, byte[] only) {
        StoredType root = type.root();
        List<Source> sources = areasOf(types(), root, inverses).stream()
                .map(area -> new Source(area, only))
                .toList();
        return LazyStream.of(() -> next(root, sources))
                .filter(change -> change.type().isA(type) || (change.kind() == Kind.UPDATE && type.isA(change.type())));
    }

    private @Nullable TouchedEntity next(StoredType root, List<Source> sources) {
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
            Area area = source.area;
            while (Arrays.equals(source.id(), id)) {
                KeyChange change = source.take();
                StoredAttribute attribute =
                        area.type == null ? inSlot(root, change, area.prefix.length + id.length) : null;
                StoredType revealed = attribute == null ? area.type : attribute.owner();
                String name = attribute == null ? area.link : attribute.name();
                if (name != null) {
                    attributes.add(name);
                } else if (revealed != null && revealed.parent() == null) {
                    kind = change.added() ? Kind.INSERT : Kind.DELETE;
                }
                type = revealed != null && revealed.isA(type) ? revealed : type;
            }
        }
        StoredType own = Objects.requireNonNullElse((kind == Kind.DELETE ? before : after).find(type.number()), type);
        return new TouchedEntity(own, own.idCodec().decode(id), kind, Collections.unmodifiableSet(attributes));
    }

    private @Nullable StoredAttribute inSlot(StoredType root, KeyChange change, int offset) {
        long slot = new KeyReader(change.key(), offset, change.key().length).longValue();
        StoredAttribute attribute = inSlot(after.find(root.number()), slot);
        return attribute != null ? attribute : inSlot(before.find(root.number()), slot);
    }

    private static @Nullable StoredAttribute inSlot(@Nullable StoredType root, long slot) {
        return root == null ? null : root.inSlot(slot);
    }

    /** A prefix that is followed by an id: that of a type's link, of its extent, or else of slots. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Area(
            byte[] prefix,
            @Nullable StoredType type,
            @Nullable String link) {}

    /** The changed keys of an area. */
    private final class Source {

        private final Area area;
        private final byte[] from;
        private @Nullable Iterator<KeyChange> keys;
        private @Nullable KeyChange head;
        private byte @Nullable [] id;

        Source(Area area, byte[] only) {
            this.area = area;
            this.from = Ranges.join(area.prefix, only);
        }

        byte @Nullable [] id() {
            if (keys == null) {
                keys = changes.keyChanges(from, Ranges.end(from)).iterator();
            }
            if (id == null && keys.hasNext()) {
                head = keys.next();
                byte[] key = head.key();
                id = Arrays.copyOfRange(key, area.prefix.length, Subjects.subjectLength(key, key.length));
            }
            return id;
        }

        KeyChange take() {
            id = null;
            return Objects.requireNonNull(head);
        }
    }
}
