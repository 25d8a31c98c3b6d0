package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.UndoRefusedException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RestoreEntityTest extends ShopFixture {

    @Test
    void anEntityComesBackWithWhatItOwnedAndNothingElseOfItsCommit() {
        save("Cover", "id", 1);
        patch("Line", 1, "wrapping", 1);
        write(entities -> {
            entities.delete("Invoice", 1);
            entities.delete("Playlist", 1);
        });
        long deleted = lastCommit();
        patch("Track", 1, "name", "later");

        long made = Undo.ofDeletion(db, "Invoice", 1).apply();

        assertThat(links("Invoice", 1, "lines")).containsExactly(2L, 1L);
        assertThat(load("Line", 1)).isEqualTo(Map.of("track", 1L, "wrapping", 1L));
        assertThat(ids("Playlist")).isEmpty();
        assertThat(db.history().commit(made).note()).contains("Restore of Invoice 1 from commit " + deleted);
    }

    @Test
    void theLinksToItComeBackExceptFromEntitiesThatAreGone() {
        save("Playlist", "id", 2);
        write(entities -> {
            entities.link("Playlist", 2, "tracks", 3);
            entities.link("Track", 1, "like", 3);
        });
        write(entities -> entities.delete("Track", 3));
        write(entities -> entities.delete("Playlist", 2));
        write(entities -> entities.link("Playlist", 1, "tracks", 1));
        Undo restore = Undo.ofDeletion(db, "Track", 3);

        try (Undo.Preview preview = restore.preview()) {
            assertThat(preview.omissions())
                    .containsExactly(
                            "The tracks of Playlist 2 will not link to Track 3 again, because Playlist 2 has been deleted.");
        }
        restore.apply();

        assertThat(links("Playlist", 1, "tracks")).containsExactly(1L, 3L, 2L, 3L, 1L);
        assertThat(links("Track", 3, "likedBy")).containsExactly(1L);
    }

    @Test
    void whatItNeedsMustBeRestoredFirst() {
        write(entities -> entities.delete("Invoice", 1));
        long deleted = lastCommit();
        assertRefused(
                Undo.ofDeletion(db, "Line", 1),
                List.of(deleted),
                "Invoice 1, which owned Line 1, has been deleted and must be restored first (commit " + deleted + ").");

        write(entities -> entities.delete("Track", 2));
        assertRefused(
                Undo.ofDeletion(db, "Invoice", 1),
                List.of(deleted + 1),
                "Track 2 has been deleted, and Line 2 would link to it (commit " + (deleted + 1) + ").");

        Undo.ofDeletion(db, "Track", 2).apply();
        Undo.ofDeletion(db, "Invoice", 1).apply();
        assertThat(ids("Line")).containsExactly(1L, 2L);
    }

    @Test
    void aPlaceThatALaterCommitHasGivenToAnotherIsInTheWay() {
        save("Cover", "id", 1);
        save("Cover", "id", 2);
        patch("Track", 1, "cover", 1);
        write(entities -> entities.delete("Cover", 1));
        long deleted = lastCommit();
        patch("Track", 1, "cover", 2);

        assertRefused(
                Undo.ofDeletion(db, "Cover", 1),
                List.of(deleted + 1),
                "The cover of Track 1 has changed since (commit " + (deleted + 1) + ").");
    }

    @Test
    void aPlaceThatTheSameCommitGaveToAnotherStaysWithThat() {
        save("Invoice", "id", 2);
        write(entities -> {
            entities.link("Invoice", 2, "lines", 1);
            entities.delete("Invoice", 1);
        });

        Undo.ofDeletion(db, "Invoice", 1).apply();

        assertThat(links("Invoice", 1, "lines")).containsExactly(2L);
        assertThat(links("Invoice", 2, "lines")).containsExactly(1L);
    }

    @Test
    void entitiesThatFollowedItThroughAForeignKeyComeBackToo() {
        define(EntityDefinition.of("Payment")
                .with("invoice", SchemaParts.onDelete(Link.toOne("Invoice"), DeleteRule.CASCADE)));
        save("Payment", "id", 1, "invoice", 1);
        write(entities -> entities.delete("Invoice", 1));
        assertThat(ids("Payment")).isEmpty();

        Undo.ofDeletion(db, "Invoice", 1).apply();

        assertThat(load("Payment", 1)).isEqualTo(Map.of("invoice", 1L));
    }

    @Test
    void anEntityThatExistsOrWasNeverDeletedIsRefused() {
        assertThatThrownBy(() -> Undo.ofDeletion(db, "Track", 1))
                .isInstanceOf(UndoRefusedException.class)
                .hasMessageStartingWith("Track 1 exists, so there is nothing to restore.");
        write(entities -> entities.delete("Track", 3));
        assertThatThrownBy(() -> Undo.ofDeletion(db, "Live", 3)).isInstanceOf(NoSuchEntityException.class);

        db.purgeHistory();
        assertThatThrownBy(() -> Undo.ofDeletion(db, "Track", 3))
                .isInstanceOf(NoSuchEntityException.class)
                .hasMessageStartingWith("No commit after commit " + lastCommit()
                        + ", where the retained history begins, has deleted Track 3.");
    }
}
