package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** An undo and a restore show what they would change, and name the commits in their way. */
abstract class UndoCases extends ShopCases {

    @Test
    void aDeletedInvoiceIsRestoredWithItsLinesAfterAPreview() throws IOException {
        write(shop -> {
            shop.insert("InvoiceLine", Map.of("id", 9001, "track", 110, "quantity", 3));
            shop.insert("Invoice", Map.of("id", 900, "customer", 1, "date", Instant.EPOCH));
            shop.link("Invoice", 900, "lines", 9001);
        });
        write(shop -> shop.delete("Invoice", 900));
        long deleted = latest();
        open("entities/Invoice/900");

        browser.click("Restore…");

        browser.shows("dialog .preview", "inserted", "Invoice 900");
        browser.shows("dialog .preview", "InvoiceLine 9001", "Song 110");
        browser.screenshot("restore");
        assertThat(latest()).isEqualTo(deleted);
        browser.click("Restore");
        browser.shows("h1", "Invoice 900");
        assertThat(ids("Invoice", "lines", 9001)).containsExactly(900L);

        open("commits/" + latest());
        browser.click("Undo…");
        browser.click("Undo and delete");
        browser.shows("main", "Undo of commit " + (deleted + 1));
        assertThat(exists("InvoiceLine", 9001)).isFalse();
    }

    @Test
    void aCommitInTheWayIsNamedAndCanBeUndoneFirst() throws IOException {
        write(shop -> shop.patch("Track", 111, Map.of("name", "<b>Wrong</b>")));
        long first = latest();
        write(shop -> shop.patch("Track", 111, Map.of("name", "Worse")));
        open("commits/" + first);

        browser.click("Undo…");

        browser.shows("dialog", "The name of Track 111 has changed since (commit " + (first + 1) + ").");
        browser.screenshot("undo-refused");
        assertThat(browser.find("dialog .primary").isEnabled()).isFalse();
        browser.click("Commit " + (first + 1));
        browser.shows("h1", "Commit " + (first + 1));
        browser.click("Undo…");
        browser.shows("dialog .preview", "updated", "name", "Worse", "<b>Wrong</b>");
        browser.click("Undo");
        browser.shows("#toast", "Undid commit " + (first + 1));
        assertThat(values("Track", 111)).containsEntry("name", "<b>Wrong</b>");
    }

    @Test
    void anEntityThatNeverWasAndThePastOfferNeither() {
        open("commits/" + latest() + "?at=" + latest());
        assertThat(browser.texts("main button")).doesNotContain("Undo…");

        browser.script("location.hash = '#/entities/Invoice/9999'");
        browser.shows("main", "No change within the retained history.");
        assertThat(browser.texts("main button")).doesNotContain("Restore…");
    }
}
