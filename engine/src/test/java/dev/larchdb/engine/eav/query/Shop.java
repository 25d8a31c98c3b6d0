package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tracks 1 to n, ten to an album, whose values follow from their ids. */
final class Shop {
    private Shop() {}

    static LarchDatabase open(int tracks) {
        return open(tracks, LarchOptions.inMemory());
    }

    static LarchDatabase open(int tracks, LarchOptions options) {
        EntityDefinition track = EntityDefinition.of("Track")
                .with("name", Scalar.STRING)
                .with("seconds", Scalar.INT)
                .with("genre", Scalar.STRING)
                .with("price", Scalar.DECIMAL)
                .with("rating", Scalar.DOUBLE)
                .with("plays", Scalar.INT)
                .with("tags", new ValueType.ListOf(Scalar.STRING))
                .with("studio", new ValueType.Embedded(Map.of("city", Scalar.STRING, "room", Scalar.INT)))
                .with("album", Link.toOne("Album").withInverse("tracks"))
                .withVersion("version")
                .withIndex(IndexDefinition.on("name").ignoringCase().asUnique())
                .withIndex(IndexDefinition.on("seconds"))
                .withIndex(IndexDefinition.on("genre"))
                .withIndex(IndexDefinition.on("genre", "seconds"))
                .withIndex(IndexDefinition.on("rating"))
                .withIndex(IndexDefinition.on("tags"));
        EntityDefinition album =
                EntityDefinition.of("Album").with("title", Scalar.STRING).withIndex(IndexDefinition.on("title"));
        EntityDefinition playlist = EntityDefinition.of("Playlist")
                .with("tracks", Link.toSet("Track").withInverse("playlists"));
        LarchDatabase database = LarchDatabase.open(options);
        database.write(tx -> {
            Schema.of(tx).define(track, album, playlist);
            Entities entities = Entities.of(tx);
            entities.insert("Playlist", Map.of("id", 1L));
            for (long id = 0; id <= tracks / 10; id++) {
                entities.insert("Album", Map.of("id", id, "title", "Album " + id));
            }
            for (int id = 1; id <= tracks; id++) {
                entities.insert("Track", track(id));
                if (id % 2 == 0) {
                    entities.link("Playlist", 1L, "tracks", (long) id);
                }
            }
        });
        return database;
    }

    static Map<String, Object> track(int id) {
        Map<String, Object> values = new HashMap<>();
        values.put("id", (long) id);
        values.put("name", "Track " + id);
        values.put("seconds", id);
        values.put("genre", id % 2 == 0 ? "Jazz" : "Rock");
        values.put("price", new BigDecimal(id % 2 == 0 ? "0.10" : "0.2"));
        values.put("rating", id % 3 == 0 ? null : id % 3 / 10.0);
        values.put("plays", id % 7);
        values.put("tags", List.of("all", "tag " + id % 1000));
        values.put("album", (long) id / 10);
        return values;
    }
}
