package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

/** What is shown is what sorts, filters and is found, in the list of a type and in that of a link. */
abstract class ListCases extends ShopCases {

    @Test
    void aLinksListIsFilteredSortedAndEditedLikeAnyOther() throws IOException {
        open("entities/Playlist/1");
        browser.click("All 60");
        filter("album", "=", "Noon");
        browser.shows("#range", "of 30");
        browser.click("milliseconds");
        browser.click("milliseconds");
        browser.shows(FIRST_ROW, "Song 60");
        browser.screenshot("members");

        browser.click("Unlink Track 45");
        browser.click("Unlink");
        browser.shows("#range", "of 29");
        assertThat(ids("Playlist", "tracks", 45)).isEmpty();
        browser.click("Add");
        browser.press("song 45", Keys.ENTER);
        browser.shows("#range", "of 30");
    }

    @Test
    void aRefusedFilterStaysInItsFieldsAndAChipCanBeEdited() {
        open("entities/Track");
        filter("genre", "=", "Rock");
        browser.shows("#range", "of 40");
        filter("milliseconds", "<", "ten");
        browser.shows(".problem", "milliseconds", "ten");
        assertThat(browser.texts(".chip")).containsExactly("genre = Rock");
        assertThat(browser.value("[name=value]")).isEqualTo("ten");
        browser.fill("[name=value]", "eleven" + Keys.ENTER);
        browser.shows(".problem", "eleven");
        assertThat(browser.value("[name=path]")).isEqualTo("milliseconds");
        browser.fill("[name=value]", "10000" + Keys.ENTER);
        browser.shows("#range", "of 3");

        browser.click("genre = Rock");
        browser.press("ja");
        browser.choose("Jazz");
        browser.click("Change");
        browser.shows(FIRST_ROW, "Song 2", "Jazz");
        assertThat(browser.texts(".chip")).containsExactly("genre = Jazz", "milliseconds < 10000");
    }

    @Test
    void aLinkSortsByItsLabelAndAPathIsSuggestedSortedByAndShown() throws IOException {
        open("entities/Album");
        browser.click("artist");
        browser.shows(".rows tbody", "AM/PM", "AM/PM Tribute", "Moss", "Zither Club");

        open("entities/Track");
        browser.fill("[name=path]", "artist");
        browser.shows(".proposals", "album.artist.name");
        browser.screenshot("paths");
        browser.choose("album.artist.name");
        browser.click("Sort");
        browser.shows(FIRST_ROW, "31", "AM/PM", "Song 31");
        browser.click("album.artist.name");
        browser.shows(FIRST_ROW, "1", "Zither Club", "Song 1");
    }

    @Test
    void aDateNeedsNoTimeAndTextIsFoundInAnyCase() {
        open("entities/Invoice");
        filter("date", "=", "2030-03-11");
        browser.shows(".fill", "2030-03-11T15:30:00Z", "1–1 of 1");

        open("entities/Invoice");
        filter("date", "≥", "2030-03-09 15:30");
        browser.shows(".chip", "date ≥");
        filter("customer", "starts with", "mary ann b");
        browser.shows("#range", "1–2 of 2");
    }

    @ParameterizedTest
    @CsvSource({
        "tracks, Track",
        "invoice lines, InvoiceLine",
        "artist AM/PM, AM/PM",
        "invoice line 11, InvoiceLine 11",
        "mary ann berg, Mary Ann Berg"
    })
    void goToTakesPluralsAndLabels(String typed, String heading) {
        open("items");
        browser.pressWith(Keys.CONTROL, "k");
        browser.press(typed, Keys.ENTER);

        browser.finds("document.querySelector('h1').textContent", heading);
    }
}
