package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.global.Global;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** History shows which member, which text and which node has changed. */
abstract class HistoryCases extends ShopCases {

    private static final String VERSE = "The rain is on the roof again. ".repeat(20);

    @Test
    void membersAndLinksAreNamed() throws IOException {
        write(shop -> shop.setLinks("Playlist", 3, "queue", List.of(91, 92)));
        write(shop -> shop.setLinks("Playlist", 3, "queue", List.of(92, 91)));
        write(shop -> shop.setLinks("Playlist", 3, "queue", List.of(92, 93)));
        open("entities/Playlist/3");
        browser.shows("#history", "added Song 93", "removed Song 91", "in another order", "added Song 91", "Song 92");
        browser.screenshot("history");

        write(shop -> shop.patch("Track", 94, Map.of("album", 3)));
        open("commits/" + latest());
        browser.shows("main", "Song 94", "album", "Noon Again", "Damp");
        browser.click("Damp");
        browser.shows("#history", "tracks", "added Song 94", "inserted", "and more");
        browser.click("Show in full");
        browser.shows("#history", "inserted", "Song 90");
        browser.find("#inverses").click();
        Browser.eventually(() -> assertThat(browser.texts("#history dt")).containsExactly("title", "artist"));
    }

    @Test
    void aChangeDeepInALongTextOrInOnePartIsMarked() {
        write(shop -> shop.patch("Track", 100, Map.of("lyrics", "First. " + VERSE + "Stay. " + VERSE + "Last.")));
        write(shop -> shop.patch("Track", 100, Map.of("lyrics", "First. " + VERSE + "Go. " + VERSE + "Last.")));
        open("entities/Track/100");
        browser.shows("#history .excerpt", "…", "roof again.", "Stay", "Go", "The rain", "…");
        assertThat(browser.texts(".excerpt del, .excerpt ins")).containsExactly("Stay", "Go");
        browser.click("Show in full");
        browser.shows("#history .excerpt", "First.", "Go", "Last.");

        write(shop -> shop.patch("Customer", 2, Map.of("address", Map.of("city", "Hamar"))));
        open("commits/" + latest());
        assertThat(browser.texts("main del, main ins")).containsExactly("Trondheim", "Hamar");
    }

    @Test
    void aChangeOfTheSchemaIsSpelledOut() {
        database.write(tx -> Schema.of(tx).define(EntityDefinition.of("Poster").with("size", ValueType.Scalar.INT)));
        database.write(tx -> Schema.of(tx).renameAttribute("Poster", "size", "width"));
        open("commits/" + latest());

        assertThat(browser.texts("main strong, main del, main ins"))
                .containsExactly("Poster", "size: int", "width: int");
    }

    @Test
    void aCommitNamesTheNodesOfGlobalsAndALongValueOpens() throws IOException {
        database.write(tx -> {
            Global.of(tx, "till").at("count", 7).set(41L);
            Global.of(tx, "till").at("float").set(5L);
        });
        database.write(tx -> {
            Global.of(tx, "till").at("count", 7).increment();
            Global.of(tx, "till").at("float").kill();
            Global.of(tx, "till").set(VERSE.repeat(4) + "The end.");
        });
        open("commits/" + latest());
        browser.shows(
                "main",
                "inserted",
                "^till",
                "updated",
                "^till(\"count\",7)",
                "41",
                "42",
                "deleted",
                "^till(\"float\")");
        assertThat(browser.texts(".revision")).hasSize(3);
        browser.screenshot("commit-globals");
        browser.click("Show in full");
        browser.shows("main", "The end.");

        open("globals");
        browser.click("Show in full");
        browser.shows("dialog", "^till", "The end.");
    }
}
