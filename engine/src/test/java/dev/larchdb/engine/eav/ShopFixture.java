package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.error.UndoRefusedException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;

/** Three tracks, a playlist of them, and an invoice with two lines. */
abstract class ShopFixture extends EntityFixture {

    @BeforeEach
    void fill() {
        define(RandomShop.TYPES.toArray(EntityDefinition[]::new));
        write(entities -> {
            entities.insert("Track", Map.of("id", 1, "name", "one"));
            entities.insert("Track", Map.of("id", 2, "name", "two"));
            entities.insert("Track", Map.of("id", 3, "name", "three"));
            entities.insert("Playlist", Map.of("id", 1));
            entities.setLinks("Playlist", 1, "tracks", List.of(1, 3, 2, 3));
            entities.insert("Line", Map.of("id", 1, "track", 1));
            entities.insert("Line", Map.of("id", 2, "track", 2));
            entities.insert("Invoice", Map.of("id", 1, "name", "first"));
            entities.setLinks("Invoice", 1, "lines", List.of(2, 1));
        });
    }

    void assertRefused(Undo undo, List<Long> commits, String... obstacles) {
        long latest = lastCommit();
        try (Undo.Preview preview = undo.preview()) {
            assertThat(preview.obstacles()).containsExactly(obstacles);
            assertThat(preview.changes()).isEmpty();
        }
        assertThatThrownBy(undo::apply)
                .hasMessageEndingWith(", and nothing was changed. " + String.join(" ", obstacles))
                .isInstanceOfSatisfying(
                        UndoRefusedException.class, e -> assertThat(e.commits()).isEqualTo(commits));
        assertThat(lastCommit()).isEqualTo(latest);
    }
}
