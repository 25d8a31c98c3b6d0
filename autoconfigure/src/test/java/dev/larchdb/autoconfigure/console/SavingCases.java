package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.eav.Entities;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;

/** The page says only what has happened, and no failure leaves the user without a way on. */
abstract class SavingCases extends ShopCases {

    @Test
    void aSaveThatChangesNothingSaysSo() {
        long before = latest();
        open("entities/Artist/3");
        browser.click("Edit");
        browser.click("Save");

        browser.shows("#toast", "Nothing changed");
        assertThat(latest()).isEqualTo(before);
    }

    @ParameterizedTest
    @EnumSource
    void aSaveWhoseFateIsUnknownIsAppliedOnceWhenItIsRepeated(Network.Loss loss) {
        open("entities/Playlist");
        browser.click("New");
        NETWORK.lose(loss);
        browser.fill("dialog [name=name]", loss + "" + Keys.ENTER);
        browser.shows("dialog .problem", "may or may not have been saved");
        assertThat(browser.find("dialog [name=name]").isEnabled()).isFalse();
        assertThat(ids("Playlist", "name", loss.name())).hasSize(loss == Network.Loss.REQUEST ? 0 : 1);

        browser.click("Try again");
        browser.shows("h1", loss.name());
        assertThat(ids("Playlist", "name", loss.name())).hasSize(1);
    }

    @Test
    void aSaveThatOutlastsThePagesPatienceIsAppliedOnceThoughBothAttemptsArrive() {
        open("entities/Playlist");
        browser.click("New");
        browser.script("""
                const timeout = AbortSignal.timeout;
                const patience = new AbortController();
                AbortSignal.timeout = () => patience.signal;
                window.losePatience = () => (AbortSignal.timeout = timeout, patience.abort(new DOMException('', 'TimeoutError')));
                """);
        NETWORK.jam("batch");
        browser.fill("dialog [name=name]", "Patient" + Keys.ENTER);
        Browser.eventually(() -> assertThat(NETWORK.waiting()).isEqualTo(1));
        browser.script("losePatience()");
        browser.shows("dialog .problem", "may or may not", "No answer has come yet");

        browser.click("Try again");
        Browser.eventually(() -> assertThat(NETWORK.waiting()).isEqualTo(2));
        NETWORK.clear();
        browser.shows("h1", "Patient");
        Browser.eventually(() -> assertThat(NETWORK.waiting()).isZero());
        assertThat(ids("Playlist", "name", "Patient")).hasSize(1);
    }

    @Test
    void aRepeatThatTheApplicationCannotRecognizeNamesTheCommitThatMayBeIt() {
        open("entities/Playlist");
        browser.click("New");
        NETWORK.lose(Network.Loss.REQUEST);
        browser.fill("dialog [name=name]", "Unsure" + Keys.ENTER);
        browser.shows("dialog .problem", "may or may not");
        database.write(tx -> {
            tx.setNote("Edited in the console");
            Entities.of(tx).insert("Playlist", Map.of("name", "Unsure"));
        });

        browser.click("Try again");
        browser.shows("dialog .problem", "has not repeated it", "commit " + latest(), "Look in a new tab");
        assertThat(ids("Playlist", "name", "Unsure")).hasSize(1);
    }

    @Test
    void aSlowSaveShowsThatItIsBusyAndCannotSeemCancelled() {
        open("entities/Track/80");
        browser.click("Edit");
        NETWORK.jam("batch");
        browser.fill("dialog [name=lyrics]", "Slowly" + Keys.ENTER);
        browser.shows("dialog .primary", "Saving…");
        browser.pressAtOnce(Keys.ESCAPE, Keys.ESCAPE, Keys.ESCAPE);

        assertThat(browser.texts("dialog[open] footer button:disabled")).containsExactly("Cancel", "Saving…");
        NETWORK.clear();
        browser.shows(".pairs", "Slowly");
    }

    @Test
    void goingBackClosesAFormAndASaveThatWasUnderWayIsStillReported() {
        open("entities/Album/3");
        browser.click("Song 61");
        browser.click("Edit");
        browser.back();
        browser.shows("h1", "Damp");
        assertThat(browser.texts("dialog[open]")).isEmpty();

        browser.click("Song 62");
        browser.click("Edit");
        NETWORK.jam("batch");
        browser.fill("dialog [name=lyrics]", "Late" + Keys.ENTER);
        browser.shows("dialog .primary", "Saving…");
        browser.back();
        browser.shows("h1", "Damp");
        NETWORK.clear();
        browser.shows("#toast", "Saved as commit");
        assertThat(values("Track", 62)).containsEntry("lyrics", "Late");
    }

    @Test
    void aConflictShowsTheOtherEditBesideTheUsersAndKeepsBoth() throws IOException {
        open("entities/Customer/3");
        browser.click("Edit");
        browser.fill("dialog [name=firstName]", "Mine");
        browser.fill("dialog [name=lastName]", "Given up");
        browser.fill("dialog [name='address.street']", "My street");
        write(shop -> shop.patch(
                "Customer", 3, Map.of("firstName", "Theirs", "lastName", "Fjell", "address", Map.of("city", "Bodø"))));
        browser.click("Save");

        browser.shows("dialog", "Changed meanwhile to Theirs", "to Fjell", "from Trondheim", "Customer 3 has changed");
        browser.screenshot("conflict");
        browser.shows("h1", "Theirs Fjell");
        assertThat(browser.value("dialog [name=firstName]")).isEqualTo("Mine");
        browser.find("dialog [name=lastName] ~ .meanwhile button").click();
        browser.click("Save");

        browser.shows("h1", "Mine Fjell");
        assertThat(values("Customer", 3))
                .containsEntry("address", Map.of("street", "My street", "city", "Bodø", "country", "Norway"));
    }

    @Test
    void anEditOfWhatWasDeletedMeanwhileSaysThat() {
        write(shop -> shop.insert("Playlist", Map.of("id", -1, "name", "Brief")));
        open("entities/Playlist/-1");
        browser.click("Edit");
        write(shop -> shop.delete("Playlist", -1));
        browser.fill("dialog [name=name]", "Too late" + Keys.ENTER);

        browser.shows("dialog .problem", "Nothing was saved", "deleted Playlist -1");
    }
}
