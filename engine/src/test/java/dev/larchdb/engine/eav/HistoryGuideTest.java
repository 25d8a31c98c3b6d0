package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.Commit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples of docs/undo.md and docs/listeners.md that need no Spring. */
class HistoryGuideTest extends ShopFixture {

    @Test
    void theFeedTellsWhatEachCommitDidToEntities() {
        long lastHandled = lastCommit();
        patch("Track", 1, "name", "Harbour");
        List<String> seen = new ArrayList<>();

        ChangeFeed feed = db.history().feed(lastHandled);
        Commit commit = feed.poll(Duration.ofSeconds(1)).orElseThrow();
        try (EntityChanges changes = EntityChanges.of(db.history(), commit)) {
            changes.ofType("Track").forEach(change -> seen.add(change.id() + " " + change.changed()));
        }

        assertThat(seen).containsExactly("1 [name, version]");
    }

    @Test
    void aDeletedInvoiceIsPreviewedAndRestored() {
        write(entities -> entities.delete("Invoice", 1));
        List<EntityChange> shown = new ArrayList<>();

        Undo undo = Undo.ofDeletion(db, "Invoice", 1L);
        try (Undo.Preview preview = undo.preview()) {
            preview.changes().forEach(shown::add);
            if (preview.obstacles().isEmpty()) {
                undo.apply();
            }
        }

        assertThat(shown).hasSize(3);
        assertThat(ids("Line")).hasSize(2);
    }
}
