package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The query page in Chromium. */
class QueryPageTest {
    private static final String FIRST_ROW = ".rows tbody tr";

    private static Browser browser;
    private static LarchDatabase database;
    private static ConsoleServer server;

    @BeforeEach
    void startOnce() throws IOException {
        if (browser == null) {
            browser = Browser.start();
            database = Nursery.open();
            server = ConsoleServer.start(
                    database, List.of(), "larch.console.read-only=false", "larch.console.read-limit=3000");
        }
    }

    @AfterEach
    void noScriptFailedAndThePolicyHeld() {
        if (browser != null) {
            assertThat(browser.errors()).isEmpty();
        }
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable each : new AutoCloseable[] {browser, server}) {
            if (each != null) {
                each.close();
            }
        }
    }

    @Test
    void aStatementIsCompletedAndRunAndItsEntitiesClickThrough() throws IOException {
        browser.open(server.url("/larch"));
        browser.press("g", "q");
        browser.fill("#statement", "from lo");
        browser.shows("#proposals", "Lot", "entity");
        browser.press(Keys.TAB, " l order by l.");
        browser.shows("#proposals", "code", "String", "species", "Species");
        browser.screenshot("query-completion");
        browser.press("pr");
        Browser.eventually(() -> assertThat(browser.texts("#proposals li")).hasSize(1));
        browser.press(Keys.ARROW_DOWN, Keys.ENTER, " desc");
        browser.pressWith(Keys.CONTROL, Keys.ENTER.toString());

        browser.shows("#range", "1–50");
        assertThat(browser.script("return new URLSearchParams(location.hash.split('?')[1]).get('q')"))
                .isEqualTo("from Lot l order by l.price desc");
        browser.click("Plan");
        browser.shows(".plan", "index", "price");
        browser.screenshot("query");
        browser.click("Next page");
        browser.shows("#range", "51–100");
        String species = browser.find(FIRST_ROW + " a[href*=Species]").getText();
        browser.find(FIRST_ROW + " a[href*=Species]").click();
        browser.shows("h1", species);
        browser.back();
        browser.shows("#range", "51–100");
    }

    @Test
    void aMistakeIsMarkedAtItsPlaceAndTextStaysText() throws IOException {
        open("select '🌲<b>', l.prize\nfrom Lot l", "");

        browser.shows(".problem", "Did you mean \"price\"?", "Line 1, column 18", "'🌲<b>'");
        assertThat(browser.texts(".problem mark")).containsExactly("prize");
        browser.screenshot("query-mistake");

        open("select '<img src=x>' as `__proto__`", "");
        browser.shows(".rows", "__proto__", "<img src=x>");
    }

    @Test
    void parametersAreAskedForAndThePastAndTheLogAreRead() {
        open("from larch.Commit where :n is null or note like :n order by number desc", "&at=3");
        browser.shows("main", "Give each parameter a value");
        browser.fill("#argument-0", "Spring%" + Keys.ENTER);
        browser.shows(FIRST_ROW, "2", "Spring stocktaking");

        browser.find("input[name=null]").click();
        browser.click("Run");
        Browser.eventually(() -> assertThat(browser.texts(FIRST_ROW + " a")).containsExactly("3", "2", "1"));
        browser.find(FIRST_ROW + " a").click();
        browser.shows("h1", "Commit 3");
    }

    @Test
    void openingAnAddressChangesNothingUntilItsDialogIsConfirmed() {
        long before = database.history().latest();
        open("update Lot set plants = :n where id = 2", "&p.n=77");
        browser.shows("main", "It runs only when you commit it.");
        browser.click("Run");
        browser.click("Change data…");
        browser.shows("dialog", "update Lot", "n = \"77\"");
        assertThat(database.history().latest()).isEqualTo(before);

        browser.fill("#note", "Recounted");
        browser.click("Commit");
        browser.shows("#toast", "1 row affected");
        assertThat(database.history().commit(before + 1).note()).contains("Recounted");

        open("delete from Lot", "&at=2");
        browser.shows("main", "The past cannot be edited.");
        assertThat(browser.texts("button")).doesNotContain("Change data…");
    }

    @Test
    void theReadLimitHoldsUntilAScanIsAskedForAlsoForADownload(@TempDir Path downloads) {
        browser.saveDownloadsIn(downloads);
        open("select count(*) from Lot a, Lot b", "");
        browser.click("Scan anyway");
        browser.shows(FIRST_ROW, "57600");

        open("select a.id from Lot a, Lot b", "");
        browser.click("Download CSV");
        browser.click("Download anyway");
        Path file = downloads.resolve("query.csv");
        Browser.eventually(() -> assertThat(file).exists().content(UTF_8).hasLineCount(57_601));
        assertThat(file.toFile().delete()).isTrue();

        open("select name from Genus where name = 'Larix'", "");
        browser.click("Download CSV");
        Browser.eventually(() -> assertThat(file).exists().content(UTF_8).endsWith("name\nLarix\n"));
    }

    @Test
    void aStatementThatIsTooLongForTheServerSaysSo() {
        open("select '" + "x".repeat(9_000) + "'", "");

        browser.shows(".problem", "server.max-http-request-header-size");
    }

    @Test
    void fitsATelephone() throws IOException {
        browser.narrowTo(360);
        try {
            open("select l, l.species, l.price, l.sown from Lot l where l.price > :least", "&p.least=5");
            browser.shows("#range", "1–50");
            browser.screenshot("query-narrow");

            assertThat(
                            browser.script(
                                    "return [innerWidth, document.body.scrollWidth, view.scrollWidth - view.clientWidth].join()"))
                    .isEqualTo("360,360,0");
            browser.click("Next page");
            browser.shows("#range", "51–100");
        } finally {
            browser.narrowTo(0);
        }
    }

    private static void open(String statement, String more) {
        browser.open(server.url("/larch#/query?q=" + URLEncoder.encode(statement, UTF_8) + more));
    }
}
