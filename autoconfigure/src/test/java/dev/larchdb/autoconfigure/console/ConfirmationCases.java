package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** A confirmation names what will be deleted, moved or unlinked, and warns of nothing else. */
abstract class ConfirmationCases extends ShopCases {

    @Test
    void unlinkingAnOwnedEntitySaysThatItIsDeleted() throws IOException {
        open("entities/InvoiceLine/31");
        browser.click("Unlink Invoice 3");
        browser.shows("dialog", "Unlink InvoiceLine 31 from Invoice 3?", "deletes InvoiceLine 31");
        browser.screenshot("unlink");
        assertThat(exists("InvoiceLine", 31)).isTrue();

        browser.click("Unlink and delete");
        browser.shows("h1", "Invoice 3");
        assertThat(exists("InvoiceLine", 31)).isFalse();
    }

    @Test
    void unlinkingAnyOtherWarnsOfNothing() {
        write(shop -> shop.link("Playlist", 2, "tracks", 70));
        open("entities/Playlist/2");
        browser.click("Unlink Track 70");
        browser.find("dialog");
        assertThat(browser.texts("dialog").get(0))
                .contains("Song 70", "Short walk")
                .doesNotContain("delete", "move");

        browser.click("Unlink");
        browser.shows("#toast", "Saved as commit ");
        assertThat(ids("Playlist", "tracks", 70)).isEmpty();
    }

    @Test
    void takingAMemberFromAnotherEntityIsAskedFirst() {
        open("entities/Invoice/4");
        browser.click("Add to lines");
        browser.press("51", Keys.ENTER);
        browser.shows("dialog", "moves InvoiceLine 51 from Invoice 5 to Invoice 4", "Nothing is saved yet");
        assertThat(ids("Invoice", "lines", 51)).containsExactly(5L);

        browser.click("Link and move");
        browser.shows(".members", "InvoiceLine 51");
        assertThat(ids("Invoice", "lines", 51)).containsExactly(4L);
    }

    @Test
    void deletingNamesWhatGoesWithItAndAsksAgainIfThatHasGrown() throws IOException {
        open("entities/Invoice/6");
        browser.click("Delete");
        browser.shows(".effects", "deletes InvoiceLine 61, InvoiceLine 62");
        assertThat(browser.texts(".effects li")).hasSize(1);
        write(shop -> {
            shop.insert("InvoiceLine", Map.of("id", 63, "track", 1, "quantity", 1));
            shop.link("Invoice", 6, "lines", 63);
        });

        browser.click("Delete");
        browser.shows("dialog", "InvoiceLine 62, InvoiceLine 63", "Nothing is saved yet");
        browser.screenshot("delete");
        assertThat(exists("Invoice", 6)).isTrue();
        browser.click("Delete");
        browser.shows("#toast", "Deleted Invoice 6");
        assertThat(exists("InvoiceLine", 63)).isFalse();
    }

    @Test
    void manyConsequencesAreCountedAndTheFirstAreNamed() {
        open("entities/Genre/3");
        browser.click("Delete");

        browser.shows(".effects", "unlinks 40 times in Track.genre", "from Track 2 “Song 2”");
    }

    @Test
    void aDeleteOfWhatHasChangedMeanwhileShowsTheChange() {
        write(shop -> shop.insert("Playlist", Map.of("id", -2, "name", "Seen")));
        open("entities/Playlist/-2");
        write(shop -> shop.patch("Playlist", -2, Map.of("name", "Renamed")));
        browser.click("Delete");
        browser.shows("dialog .problem", "changed this since it was shown");
        browser.shows("h1", "Renamed");

        browser.click("Cancel");
        browser.click("Delete");
        browser.click("Delete");
        browser.shows("#toast", "Deleted Playlist -2");
    }

    @Test
    void aDeleteThatCannotWorkSaysSoBeforeItIsConfirmed() {
        open("entities/Customer/1");
        browser.click("Delete");

        browser.shows("dialog .problem", "cannot be deleted", "Invoice.customer is required");
        assertThat(browser.find("dialog .primary").isEnabled()).isFalse();
    }

    @Test
    void aFormThatDropsAnOwnedEntityIsAskedAbout() {
        write(shop -> {
            shop.insert("Receipt", Map.of("id", 1, "title", "Paid in cash"));
            shop.patch("Invoice", 7, Map.of("receipt", 1));
        });
        open("entities/Invoice/7");
        browser.click("Edit");
        browser.fill("dialog [name=receipt]", "x" + Keys.BACK_SPACE + Keys.ENTER);

        browser.shows(".effects", "deletes Receipt 1 “Paid in cash”");
        browser.click("Save and delete");
        browser.shows("#toast", "Saved");
        assertThat(exists("Receipt", 1)).isFalse();
    }

    @Test
    void aStatementSaysWhatItDeletesAndUnlinks() {
        open("query?q=delete from Track where id between 58 and 61");
        browser.click("Change data…");

        browser.shows(
                ".effects", "It affects 4 rows", "deletes Track 58", "Track 61", "unlinks Track 58", "from Playlist 1");
        assertThat(exists("Track", 58)).isTrue();
    }
}
