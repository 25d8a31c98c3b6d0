package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Changes;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.internal.change.TouchedEntity;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TouchedEntitiesTest extends EntityFixture {
    private Catalog catalog;

    @BeforeEach
    void fill() {
        define(
                EntityDefinition.of("Track").with("name", Scalar.STRING).with("lyrics", Scalar.STRING),
                EntityDefinition.of("Live").withParent("Track"),
                EntityDefinition.of("Playlist").with("tracks", Link.toList("Track")));
        catalog = db.read(snapshot -> Catalog.of(Keys.of(snapshot)));
        save("Track", "id", 1, "name", "a", "lyrics", "la".repeat(5000));
        save("Track", "id", 2);
        save("Playlist", "id", 1);
    }

    @Test
    void aSaveWritesOnlyTheKeysThatDiffer() {
        long commit = lastCommit();
        save("Track", "id", 1, "name", "a", "lyrics", "la".repeat(5000));
        assertThat(lastCommit()).isEqualTo(commit);

        save("Track", "id", 1, "name", "a", "lyrics", "la".repeat(4999) + "lo");
        KeyChanges changes = (KeyChanges) db.history().commit(commit + 1).changes();
        assertThat(changes.keyChanges(Space.RAW.key().toBytes(), new byte[] {-1}))
                .hasSize(2);
    }

    @Test
    void aCommitAndADiffAreToldAsChangesOfEntities() {
        long before = lastCommit();
        write(entities -> {
            entities.patch("Track", 1, Map.of("name", "b"));
            entities.delete("Track", 2);
            entities.insert("Live", Map.of("id", 3, "name", "c"));
            entities.setLinks("Playlist", 1, "tracks", List.of(1, 3));
        });
        TouchedEntities commit = new TouchedEntities(
                catalog, (KeyChanges) db.history().commit(before + 1).changes());

        assertThat(commit.all().map(TouchedEntitiesTest::text))
                .containsExactly(
                        "UPDATE Track 1 [name]",
                        "DELETE Track 2 []",
                        "INSERT Live 3 [name]",
                        "UPDATE Playlist 1 [tracks]");
        assertThat(commit.of(catalog.entity("Track"), 3).map(TouchedEntitiesTest::text))
                .contains("INSERT Live 3 [name]");
        assertThat(commit.of(catalog.entity("Live"), 2)).isEmpty();
        assertThat(commit.of(catalog.entity("Track"), 4)).isEmpty();

        write(entities -> entities.delete("Track", 3));
        write(entities -> entities.patch("Track", 1, Map.of("name", "a")));
        try (Changes diff = db.history().diff(before, lastCommit())) {
            assertThat(new TouchedEntities(catalog, (KeyChanges) diff).all().map(TouchedEntitiesTest::text))
                    .containsExactly("DELETE Track 2 []", "UPDATE Playlist 1 [tracks]");
        }
    }

    private static String text(TouchedEntity change) {
        return change.kind() + " " + change.type() + " " + change.id() + " " + change.attributes();
    }
}
