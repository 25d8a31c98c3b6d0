package dev.larchdb.engine.eav;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Makes random commits to a few entities with every kind of link, so that they meet each other often. */
final class RandomShop {

    static final List<String> ROOTS = List.of("Track", "Playlist", "Invoice", "Line", "Cover");

    static final List<EntityDefinition> TYPES = List.of(
            EntityDefinition.of("Track")
                    .with("name", Scalar.STRING)
                    .with("lyrics", Scalar.STRING)
                    .with("version", Scalar.LONG)
                    .withVersion("version")
                    .with("audio", LargeObject.BINARY)
                    .with("cover", Link.toOne("Cover").asExclusive().withInverse("track"))
                    .with("like", Link.toSet("Track").withInverse("likedBy"))
                    .withIndex(IndexDefinition.on("name").asUnique()),
            EntityDefinition.of("Live").withParent("Track").with("venue", Scalar.STRING),
            EntityDefinition.of("Playlist").with("name", Scalar.STRING).with("tracks", Link.toList("Track")),
            EntityDefinition.of("Invoice")
                    .with("name", Scalar.STRING)
                    .with("lines", Link.toList("Line").asOwned().withInverse("invoice"))
                    .withIndex(IndexDefinition.on("name")),
            EntityDefinition.of("Line")
                    .with("name", Scalar.STRING)
                    .with("track", Link.toOne("Track").asRequired())
                    .with("wrapping", Link.toOne("Cover").asOwned()),
            EntityDefinition.of("Cover").with("name", Scalar.STRING));

    /** For each type, the links and inverses that are no value of its entities. */
    static final Map<String, List<String>> COLLECTIONS = Map.of(
            "Track", List.of("like", "likedBy"),
            "Playlist", List.of("tracks"),
            "Invoice", List.of("lines"),
            "Line", List.of("invoice"),
            "Cover", List.of("track"));

    private static final List<List<String>> LINKS = List.of(
            List.of("Track", "cover", "Cover"),
            List.of("Track", "like", "Track"),
            List.of("Playlist", "tracks", "Track"),
            List.of("Playlist", "tracks", "Track"),
            List.of("Invoice", "lines", "Line"),
            List.of("Line", "track", "Track"),
            List.of("Line", "wrapping", "Cover"));

    private final LarchDatabase db;
    private final Random random;

    RandomShop(LarchDatabase db, Random random) {
        this.db = db;
        this.random = random;
        Schema.apply(db, TYPES, Schema.UndeclaredIndexes.KEEP);
    }

    /** Returns each entity with its type, values, large object and collections, but without its version. */
    static Map<String, Map<String, Object>> contents(ItemSpace space) {
        Entities entities = Entities.of(space);
        Map<String, Map<String, Object>> all = new TreeMap<>();
        for (String root : ROOTS) {
            entities.all(root).forEach(entity -> {
                Map<String, Object> values = new TreeMap<>(entity.values());
                values.remove("version");
                values.put("$type", entity.type());
                for (String link : COLLECTIONS.get(root)) {
                    values.put(link, entities.links(root, entity.id(), link).toList());
                }
                if (root.equals("Track")) {
                    Keys keys = Keys.of(space);
                    values.put(
                            "audio",
                            Arrays.hashCode(new EntityReader(keys)
                                    .largeObject(audio(keys), entity.id())
                                    .read(keys)));
                }
                all.put(root + " " + entity.id(), values);
            });
        }
        return all;
    }

    /** Makes one commit of a few changes. */
    void commit() {
        for (long before = db.history().latest(); db.history().latest() == before; ) {
            db.write(tx -> {
                for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
                    try {
                        change(tx);
                    } catch (BrokenLinkException | DuplicateValueException | NoSuchEntityException refused) {
                        // It has left nothing of itself.
                    }
                }
            });
        }
    }

    String root() {
        return ROOTS.get(random.nextInt(ROOTS.size()));
    }

    long id() {
        return 1L + random.nextInt(5);
    }

    private void change(Transaction tx) {
        Entities entities = Entities.of(tx);
        List<String> link = LINKS.get(random.nextInt(LINKS.size()));
        switch (random.nextInt(16)) {
            case 0, 1, 2, 3, 4 -> insert(entities, root());
            case 5 -> entities.patch(root(), id(), Map.of("name", name()));
            case 6 -> entities.patch("Track", id(), Map.of("lyrics", "la".repeat(random.nextInt(1500)) + name()));
            case 7, 8, 9, 10 -> entities.link(link.get(0), id(), link.get(1), id());
            case 11 -> entities.unlink(link.get(0), id(), link.get(1), id());
            case 12 -> entities.setLinks("Playlist", id(), "tracks", List.of(id(), id(), id()));
            case 13 -> {
                KeyEditor keys = KeyEditor.of(tx);
                byte[] sound = new byte[random.nextInt(2500)];
                random.nextBytes(sound);
                new EntityWriter(keys).largeObject(audio(keys), id()).replace(keys, sound);
            }
            default -> entities.delete(root(), id());
        }
    }

    private void insert(Entities entities, String root) {
        Map<String, Object> values = new HashMap<>(Map.of("id", id(), "name", name()));
        if (root.equals("Line")) {
            values.put("track", id());
        }
        boolean live = root.equals("Track") && random.nextBoolean();
        if (live) {
            values.put("venue", name());
        }
        entities.insert(live ? "Live" : root, values);
    }

    private String name() {
        return "n" + random.nextInt(9);
    }

    private static StoredAttribute audio(Keys keys) {
        return Catalog.of(keys).entity("Track").attribute("audio");
    }
}
