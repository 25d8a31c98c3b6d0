package dev.larchdb.engine.jpql.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Tracks 1 to n, ten to an album and a hundred to an artist, whose values follow from their ids. */
final class Store {
    private Store() {}

    static LarchDatabase open(int tracks, LarchOptions options) {
        LarchDatabase database = LarchDatabase.open(options);
        database.write(tx -> {
            Schema.of(tx)
                    .define(
                            EntityDefinition.of("Artist")
                                    .with("name", Scalar.STRING)
                                    .withIndex(IndexDefinition.on("name")),
                            EntityDefinition.of("Album")
                                    .with("title", Scalar.STRING)
                                    .with("artist", Link.toOne("Artist").withInverse("albums")),
                            EntityDefinition.of("Track")
                                    .with("name", Scalar.STRING)
                                    .with("seconds", Scalar.INT)
                                    .with("plays", Scalar.INT)
                                    .with("price", Scalar.DECIMAL)
                                    .with("tags", new ValueType.ListOf(Scalar.STRING))
                                    .with("studio", new ValueType.Embedded(Map.of("city", Scalar.STRING)))
                                    .with("album", Link.toOne("Album").withInverse("tracks"))
                                    .withVersion("version")
                                    .withIndex(IndexDefinition.on("name")
                                            .ignoringCase()
                                            .asUnique())
                                    .withIndex(IndexDefinition.on("seconds"))
                                    .withIndex(IndexDefinition.on("tags")),
                            EntityDefinition.of("Playlist")
                                    .with("tracks", Link.toList("Track").withInverse("playlists")),
                            EntityDefinition.of("Review")
                                    .with("seconds", Scalar.LONG)
                                    .with("plays", Scalar.INT));
            Entities entities = Entities.of(tx);
            for (long id = 0; id <= tracks / 100; id++) {
                entities.insert("Artist", Map.of("id", id, "name", "Artist " + id));
            }
            for (long id = 0; id <= tracks / 10; id++) {
                entities.insert("Album", Map.of("id", id, "title", "Album " + id, "artist", id / 10));
            }
            entities.insert("Playlist", Map.of("id", 1L));
            for (int id = 1; id <= tracks; id++) {
                entities.insert(
                        "Track",
                        Map.of(
                                "id",
                                (long) id,
                                "name",
                                "Track " + id,
                                "seconds",
                                id,
                                "plays",
                                id * 7 % tracks,
                                "price",
                                new BigDecimal(id % 2 == 0 ? "0.10" : "0.25"),
                                "tags",
                                List.of("all", "tag " + id),
                                "album",
                                (long) id / 10));
            }
            for (long id = tracks; id > 0; id--) {
                entities.link("Playlist", 1L, "tracks", id);
            }
            entities.link("Playlist", 1L, "tracks", 5L);
            for (int id = 1; id <= 20; id++) {
                entities.insert("Review", Map.of("id", (long) id, "seconds", id * 3L, "plays", id * 7));
            }
        });
        return database;
    }

    /** Runs a select whose parameters are numbered, and returns each row's values, or its one value. */
    static List<Object> select(ItemSpace space, String text, Object... arguments) {
        CompiledStatement statement = CompiledStatement.inStoredNames(text, Keys.of(space));
        int width = ResultItem.columns(statement.results()).size();
        List<Object> rows = new ArrayList<>();
        statement
                .select(Keys.of(space), with(arguments))
                .drain(row -> rows.add(width == 1 ? row[0] : Arrays.asList(row).subList(0, width)));
        return rows;
    }

    static long modify(ItemSpace space, String text, Object... arguments) {
        return CompiledStatement.inStoredNames(text, Keys.of(space)).modify(KeyEditor.of(space), with(arguments));
    }

    static String explain(ItemSpace space, String text, Object... arguments) {
        return CompiledStatement.inStoredNames(text, Keys.of(space)).explain(Keys.of(space), with(arguments));
    }

    private static Invocation with(Object... arguments) {
        return new Invocation(name -> arguments[Integer.parseInt(name) - 1]);
    }
}
