package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The user's place is kept, and the page fits a narrow window. */
abstract class NavigationCases extends ShopCases {

    private static final String SCROLL = "Math.round(document.querySelector('.scroll').scrollTop)";
    private static final String FOCUS = "document.activeElement.textContent";

    @Test
    void pageDownScrollsTheTableAndBackReturnsToTheRow() {
        open("entities/Track");
        browser.press(Keys.PAGE_DOWN);
        browser.finds(SCROLL + " > 300", true);
        browser.press("j", "j");
        Object row = browser.script("return " + FOCUS);
        Object scroll = browser.script("return " + SCROLL);
        assertThat(Integer.parseInt(row.toString())).isGreaterThan(10);

        browser.press(Keys.ENTER);
        browser.shows("h1", "Song " + row);
        browser.back();
        browser.finds(FOCUS, row);
        browser.finds(SCROLL, scroll);
        browser.press("j");
        browser.finds(FOCUS, String.valueOf(Integer.parseInt(row.toString()) + 1));
    }

    @Test
    void backReturnsToAPlaceFarDownInAHistory() {
        long first = latest() + 1;
        for (long i = 0; i < 14; i++) {
            Map<String, Object> change = Map.of("lyrics", "Take " + i);
            write(shop -> shop.patch("Track", 110, change));
        }
        open("entities/Track/110");
        browser.click("Look further back");
        browser.click("Commit " + first);
        browser.shows("h1", "Commit " + first);
        browser.back();

        browser.finds(FOCUS, "Commit " + first);
        assertThat(browser.isInSight(":focus")).isTrue();
    }

    @Test
    void theRowKeysStopAtLinksToOneEntity() {
        open("entities/Track/3");
        browser.press("j");
        browser.finds(FOCUS, "Strings");
        browser.press("j", Keys.ENTER);
        browser.shows("h1", "Rock and Roll");
    }

    @Test
    void whatIsTypedWhileAViewLoadsIsKept() {
        open("entities/Track");
        NETWORK.jam("entities/Track");
        browser.click("Next page");
        browser.finds("view.ariaBusy", "true");
        browser.script("document.querySelector('[name=path]').focus()");
        browser.pressAtOnce("na");
        NETWORK.clear();
        browser.shows("#range", "51–100");
        browser.press("me");
        assertThat(browser.value("[name=path]")).isEqualTo("name");

        NETWORK.jam("entities/Artist");
        browser.find("#nav [href$=Artist]").click();
        browser.finds("view.ariaBusy", "true");
        browser.pressAtOnce("/name", Keys.TAB, Keys.TAB, "Mosx", Keys.BACK_SPACE, "s", Keys.ENTER, "j", Keys.ENTER);
        NETWORK.clear();
        browser.shows("h1", "Moss");
    }

    @Test
    void everyViewFitsATelephone() throws IOException {
        browser.narrowTo(360);
        try {
            List<String> views = List.of(
                    "",
                    "entities/Track?filter=album.artist.name:containingIgnoreCase:m&sort=-name",
                    "entities/Playlist/1/links/tracks",
                    "commits",
                    "commits/5?at=5",
                    "globals",
                    "items",
                    "entities/Customer/1");
            for (String view : views) {
                open(view);
                browser.screenshot("narrow-" + views.indexOf(view));
                assertNothingIsCutOff();
            }
            browser.finds("document.querySelector('.parts dd').offsetWidth > 200", true);

            open("entities/Track");
            browser.press("]");
            browser.shows("#range", "51–100");
            assertThat(browser.isInSight("#next")).isTrue();

            open("entities/Device");
            browser.click("New");
            browser.fill("dialog [name=name]", "Small" + Keys.ENTER);
            browser.shows("dialog .problem", "needs a value");
            browser.screenshot("narrow-form");
            assertNothingIsCutOff();
            assertThat(List.of("dialog .problem", "dialog .primary", "dialog [aria-invalid]"))
                    .allMatch(browser::isInSight);
        } finally {
            browser.narrowTo(0);
        }
    }

    /** Only tables, the picture and the navigation may be wider than the window, as they scroll. */
    private static void assertNothingIsCutOff() {
        assertThat(browser.script("""
                return [...document.querySelectorAll('body *:not(:is(.scroll, .diagram, #nav) *)')]
                  .filter(each => each.checkVisibility() && each.getBoundingClientRect().right
                    > (each.parentElement.closest('.card, dialog, #bar') ?? document.body).getBoundingClientRect().right + 1)
                  .map(each => each.outerHTML.slice(0, 80)).join()
                """)).isEqualTo("");
        browser.finds("[innerWidth, document.documentElement.scrollWidth, bar.offsetHeight].join()", "360,360,54");
    }
}
