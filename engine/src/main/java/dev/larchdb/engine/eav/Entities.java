package dev.larchdb.engine.eav;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.read.RowCursor;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.LazyStream;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The entities in a snapshot or a transaction, by the names of the stored {@link Schema}. Every change keeps inverse
 * links, indexes and unique values true, and one that fails leaves nothing of itself. Use it from one thread at a time.
 *
 * <pre>{@code
 * db.write(tx -> {
 *     Entities entities = Entities.of(tx);
 *     Object album = entities.insert("Album", Map.of("title", "Low Tide"));
 *     entities.insert("Track", Map.of("name", "Harbour", "album", album));
 * });
 * }</pre>
 *
 * <p>A map of values may hold the id, values and to-one links; a link is its target's id. A version in the map is
 * checked against the stored one. Wherever a link is named, the name of an inverse works as well.
 */
public final class Entities {
    private final ItemSpace space;
    private final Keys keys;
    private final EntityReader reader;
    private @Nullable EntityWriter writer;

    private Entities(ItemSpace space) {
        this.space = space;
        this.keys = Keys.of(space);
        this.reader = new EntityReader(keys);
    }

    public static Entities of(ItemSpace space) {
        return new Entities(space);
    }

    /** Inserts an entity and returns its id, which is generated unless the map has one. */
    public Object insert(String type, Map<String, ?> values) {
        Row row = wholeRow(type(type), values);
        writer().insert(row);
        return row.type().idCodec().canonical(row.id());
    }

    /** Inserts or replaces an entity and returns its id. Values and to-one links that the map lacks become null. */
    public Object save(String type, Map<String, ?> values) {
        Row row = wholeRow(type(type), values);
        writer().save(row);
        return row.type().idCodec().canonical(row.id());
    }

    /** Changes what the map mentions, down to the fields of embedded values, and leaves the rest alone. */
    public void patch(String type, Object id, Map<String, ?> values) {
        StoredType entity = type(type);
        Object other = values.get(entity.idName());
        if (other != null && !Arrays.equals(entity.encodeId(other), entity.encodeId(id))) {
            throw new IllegalArgumentException("The id of " + entity + " " + id + " cannot be changed to " + other
                    + ". Insert a new entity, and delete this one.");
        }
        writer().update(fill(Row.of(entity, id), values));
    }

    /** Deletes an entity and what it owns, unlinks it everywhere, and tells whether it existed. */
    public boolean delete(String type, Object id) {
        return writer().delete(type(type), id);
    }

    public Optional<Entity> load(String type, Object id) {
        return Optional.ofNullable(reader.load(type(type), id)).map(Entities::entity);
    }

    public boolean exists(String type, Object id) {
        return reader.exists(type(type), id);
    }

    /** Counts the entities of a type and its subtypes, in O(log n). */
    public long count(String type) {
        return reader.count(type(type));
    }

    /** Returns the ids of a type and its subtypes, ascending and lazily. */
    public Stream<Object> ids(String type) {
        return reader.ids(type(type)).stream();
    }

    /** Returns the entities of a type and its subtypes, by ascending id and lazily. */
    public Stream<Entity> all(String type) {
        RowCursor rows = reader.rows(type(type), null);
        return LazyStream.of(rows::next).map(Entities::entity).onClose(rows::close);
    }

    /** Sets a to-one link, adds to a set or appends to a list, and tells whether that changed anything. */
    public boolean link(String type, Object id, String link, Object otherId) {
        return writer().add(LinkEnd.of(type(type), link), id, otherId);
    }

    /** Removes a link, from a list every occurrence of it, and tells whether there was one. */
    public boolean unlink(String type, Object id, String link, Object otherId) {
        return writer().remove(LinkEnd.of(type(type), link), id, otherId);
    }

    /** Makes an entity link to just these, writing only the difference. */
    public void setLinks(String type, Object id, String link, Collection<?> otherIds) {
        writer().set(LinkEnd.of(type(type), link), id, otherIds);
    }

    /** Returns the ids that an entity links to, lazily: in the order of a list, else ascending. */
    public Stream<Object> links(String type, Object id, String link) {
        return reader.others(LinkEnd.of(type(type), link), id).stream();
    }

    /** Counts what {@link #links} gives, in O(log n). */
    public long countLinks(String type, Object id, String link) {
        return reader.count(LinkEnd.of(type(type), link), id);
    }

    /**
     * Makes the changes that the work does through this object one atomic step. Only at its end must targets exist,
     * required links be set and unique values be unique, and only then are owned targets deleted that were taken out.
     */
    public void batch(Runnable work) {
        writer().batch(() -> {
            work.run();
            return true;
        });
    }

    private StoredType type(String name) {
        return Catalog.of(keys).entity(name);
    }

    private EntityWriter writer() {
        if (writer == null) {
            writer = new EntityWriter(KeyEditor.of(space));
        }
        return writer;
    }

    private static Row wholeRow(StoredType type, Map<String, ?> values) {
        Row row = Row.of(type, values.get(type.idName())).withWholeEmbeddedValues();
        type.attributes().forEach(attribute -> row.set(attribute.slot(), null));
        return fill(row, values);
    }

    private static Row fill(Row row, Map<String, ?> values) {
        values.forEach((name, value) -> {
            if (!name.equals(row.type().idName())) {
                StoredAttribute attribute = row.type().attribute(name);
                if (!attribute.inRow()) {
                    throw new IllegalArgumentException(attribute + " is not saved with its entity. "
                            + (attribute.link() == null ? "Stream the large object instead." : "Use setLinks."));
                }
                row.set(attribute.slot(), value);
            }
        });
        return row;
    }

    static Entity entity(Row row) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (StoredAttribute attribute : row.type().attributes()) {
            Object value = row.get(attribute.slot());
            if (value != null) {
                values.put(attribute.name(), value);
            }
        }
        return new Entity(row.type().name(), row.id(), Collections.unmodifiableMap(values));
    }
}
