package dev.larchdb.engine.structure;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ordered set of items under any prefix, which needs no declaration. A set is apart from those under longer
 * prefixes, and writers of different members do not conflict.
 *
 * <p>Each member is an entity of the type {@code $set}, whose id is the prefix and the member. Together they may take
 * about 900 bytes, and may have any component but a marker.
 */
public final class ItemSet {
    private static final EntityDefinition MEMBERS = EntityDefinition.of("$set").withId("member", Tuples.TYPE);

    private final KeySource source;
    private final List<?> prefix;

    private ItemSet(KeySource source, Item prefix) {
        this.source = source;
        this.prefix = prefix.components();
    }

    public static ItemSet of(ItemSpace space, Item prefix) {
        return new ItemSet(KeySource.of(space), prefix);
    }

    /** Adds a member, and tells whether it was absent. */
    public boolean add(Item member) {
        return source.write(editor -> {
            if (type(editor) == null) {
                new SchemaEditor(editor).define(List.of(MEMBERS), false);
            }
            StoredType type = Catalog.of(editor).entity(MEMBERS.name());
            return new EntityWriter(editor).save(Row.of(type, id(member)));
        });
    }

    /** Removes a member, and tells whether it was present. */
    public boolean remove(Item member) {
        return source.write(editor -> {
            StoredType type = type(editor);
            return type != null && new EntityWriter(editor).delete(type, id(member));
        });
    }

    public boolean contains(Item member) {
        return source.read(keys -> {
            StoredType type = type(keys);
            return type != null && new EntityReader(keys).exists(type, id(member));
        });
    }

    /** Returns the number of members, in O(log n). */
    public long size() {
        return source.read(keys -> {
            StoredType type = type(keys);
            return type == null ? 0 : Tuples.extent(type, List.of(prefix)).count(keys);
        });
    }

    /** Returns the members in order, lazily. */
    public Stream<Item> members() {
        return source.stream(keys -> {
            StoredType type = type(keys);
            return type == null
                    ? Stream.empty()
                    : Tuples.ids(keys, type, List.of(prefix)).map(id -> Tuples.item(id.get(1)));
        });
    }

    /** Removes all members, and returns their number. */
    public long clear() {
        return source.write(editor -> editor.inBulk(() -> {
            StoredType type = type(editor);
            if (type == null) {
                return 0L;
            }
            EntityWriter writer = new EntityWriter(editor);
            Tuples.extent(type, List.of(prefix)).guard(editor);
            return Tuples.ids(editor, type, List.of(prefix))
                    .filter(id -> writer.delete(type, id))
                    .count();
        }));
    }

    private List<?> id(Item member) {
        return List.of(prefix, member.components());
    }

    private static @Nullable StoredType type(Keys keys) {
        return Catalog.of(keys).find(MEMBERS.name());
    }
}
