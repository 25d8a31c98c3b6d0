package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;

/** The page in Chromium. One server is read-only; the other takes edits, and each test keeps to data of its own there. */
class BrowserTest {

    private static final String FIRST_ROW = ".rows tbody tr";

    private static Browser browser;
    private static ConsoleServer readOnly;
    private static ConsoleServer editable;
    private static LarchDatabase edited;

    @BeforeEach
    void startOnce() throws IOException {
        if (browser == null) {
            browser = Browser.start();
            readOnly = ConsoleServer.start(
                    Nursery.open(), List.of(), "spring.application.name=nursery", "larch.console.read-limit=1000");
            edited = Nursery.open();
            editable = ConsoleServer.start(edited, List.of(), "larch.console.read-only=false");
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
        for (AutoCloseable each : new AutoCloseable[] {browser, readOnly, editable}) {
            if (each != null) {
                each.close();
            }
        }
    }

    @Test
    void theOverviewCountsTheTypesAndDrawsTheirLinks() throws IOException {
        browser.open(readOnly.url("/larch"));
        browser.shows("#nav", "Lot", "240", "Species", "12");
        browser.screenshot("overview");

        assertThat(browser.texts(".diagram .name")).hasSize(7);
        assertThat(browser.texts(".diagram .edge")).hasSize(8);
        assertNoCardsOverlap();
        assertThat(
                        browser.script(
                                "return performance.getEntriesByType('resource').every(each => each.name.startsWith(location.href))"))
                .isEqualTo(true);

        browser.find(".diagram a[href$=Genus]").click();
        browser.shows("h1", "Genus");
        assertThat(browser.texts("button")).doesNotContain("New");
    }

    @Test
    void cyclesAndSubtypesAreDrawnToo() throws IOException {
        Random random = new Random(3);
        EntityDefinition[] knots = IntStream.range(0, 12)
                .mapToObj(i -> EntityDefinition.of("Knot" + i)
                        .with("one" + i, Link.toOne("Knot" + random.nextInt(12)))
                        .with("many" + i, Link.toSet("Knot" + random.nextInt(12))))
                .toArray(EntityDefinition[]::new);
        knots[11] = knots[11].withParent("Knot0");
        edited.write(tx -> Schema.of(tx).define(knots));

        browser.open(editable.url("/larch"));
        browser.shows(".diagram", "extends Knot0");
        browser.screenshot("cycles");

        assertThat(browser.texts(".diagram .name"))
                .filteredOn(name -> name.startsWith("Knot"))
                .hasSize(12);
        assertNoCardsOverlap();
    }

    @Test
    void theBarOfAReadOnlyConsoleFitsATelephone() {
        browser.narrowTo(360);
        try {
            browser.open(readOnly.url("/larch#/entities/Lot"));
            browser.shows("#bar", "Read-only");

            assertThat(List.of("#go-to", "#travel", "#theme", "#next")).allMatch(browser::isInSight);
            browser.finds("[bar.scrollWidth, bar.offsetHeight].join()", "360,54");
        } finally {
            browser.narrowTo(0);
        }
    }

    @Test
    void isLightOrDark() throws IOException {
        String background = "return getComputedStyle(document.body).backgroundColor";
        browser.open(readOnly.url("/larch/#/entities/Lot/1"));
        browser.shows("h1", "L-1001");
        Object first = browser.script(background);

        browser.click("Switch between light and dark");
        browser.open(readOnly.url("/larch/#/entities/Lot/1"));
        browser.shows("#history", "Commit 4");
        browser.screenshot("dark");
        Object second = browser.script(background);
        browser.click("Switch between light and dark");

        assertThat(List.of(first, second)).containsExactlyInAnyOrder("rgb(247, 247, 244)", "rgb(17, 21, 19)");
    }

    @Test
    void rowsArePagedSortedAndFiltered() throws IOException {
        browser.open(readOnly.url("/larch#/entities/Lot"));
        browser.click("Last page");
        browser.shows("#range", "201–240 of 240");
        browser.click("price");
        browser.shows(FIRST_ROW, "3.10");
        browser.click("price");
        browser.shows(FIRST_ROW, "15.00");

        browser.fill("[name=path]", "species.name");
        browser.fill("[name=value]", "Larix decidua" + Keys.ENTER);
        browser.shows("#range", "1–20 of 20");
        browser.screenshot("rows");

        browser.back();
        browser.shows("#range", "1–50 of 240");
        browser.click("plants");
        browser.click("Scan anyway");
        browser.shows(FIRST_ROW, "L-1090");
    }

    @Test
    void linksClickThroughInBothDirections() {
        browser.open(readOnly.url("/larch#/entities/Lot"));
        browser.click("Larix kaempferi");
        browser.click("Dry mountain slopes");
        browser.shows("h1", "Dry mountain slopes");
        browser.click("Pinus cembra");
        browser.click("All 20");
        browser.shows(FIRST_ROW, "L-1005", "Pinus cembra");
        browser.back();
        browser.click("All 1");
        browser.shows(FIRST_ROW, "alpine/dry");
    }

    @Test
    void historyLeadsToCommitsAndIntoThePast() throws IOException {
        browser.open(readOnly.url("/larch#/entities/Lot/1"));
        browser.shows("#history", "updated", "New price list", "price", "3.05", "4.50", "inserted");
        browser.click("Commit 4");
        browser.shows("main", "by pricing", "L-1001", "3.05", "4.50");
        browser.click("L-1001");
        browser.click("Earlier");
        browser.shows("#past", "As of commit 3");
        browser.shows(".pairs", "3.05");
        browser.screenshot("past");
        browser.click("Back to now");
        browser.shows(".pairs", "4.50");

        browser.click("Commits");
        browser.shows(".rows", "1 Lot updated", "items", "globals", "Spring stocktaking", "schema");
        browser.screenshot("commits");
    }

    @Test
    void worksByKeyboardAlone() throws IOException {
        browser.open(readOnly.url("/larch"));
        browser.pressWith(Keys.CONTROL, "k");
        browser.press("lot", Keys.ENTER);
        browser.shows("h1", "Lot");
        browser.press("]");
        browser.shows("#range", "51–100");
        browser.press("/", "code", Keys.TAB, Keys.TAB, "L-1007", Keys.ENTER);
        browser.shows("#range", "1–1 of 1");
        browser.press("j", Keys.ENTER);
        browser.shows("h1", "L-1007");

        browser.press("t", "1", Keys.ENTER);
        browser.shows("main", "There is no Lot 7 at commit 1");
        browser.press("t", Keys.ENTER);
        browser.shows("h1", "L-1007");

        browser.press("gg");
        browser.shows("h1", "Globals");
        browser.press(Keys.DOWN, Keys.RIGHT);
        browser.shows(".tree", "^weather", "glasshouse", "heated", "north field");
        browser.press(Keys.DOWN, Keys.DOWN, Keys.RIGHT);
        browser.shows(".tree", "2024", "2025");
        browser.press(Keys.DOWN, Keys.RIGHT);
        browser.shows(".tree", "frost days", "41");
        browser.screenshot("globals");
    }

    @Test
    void anEntityIsInsertedEditedLinkedAndDeleted() throws IOException {
        browser.open(editable.url("/larch#/entities/Lot"));
        browser.click("New");
        browser.fill("dialog [name=id]", "9007199254740993");
        browser.fill("dialog [name=code]", "L-1001");
        browser.fill("dialog [name=price]", "7.10");
        browser.click("Save");
        browser.shows("dialog .problem", "L-1001");
        browser.screenshot("editor");
        browser.fill("dialog [name=code]", "L-new" + Keys.ENTER);
        browser.shows("h1", "L-new");

        browser.click("Edit");
        browser.fill("dialog [name=species]", "3" + Keys.ENTER);
        browser.shows(".pairs", "Larix laricina");
        browser.click("Add to shipments");
        browser.press("30", Keys.ENTER);
        browser.shows(".members", "Shipment 30");
        assertThat(values("Lot", 9007199254740993L))
                .isEqualTo(Map.of("code", "L-new", "price", new BigDecimal("7.10"), "species", 3L));

        browser.click("Delete");
        browser.click("Delete");
        browser.shows("#range", "of 240");
    }

    @Test
    void anEditLeavesExactlyAloneWhatItDidNotTouch() {
        Map<String, Object> place = Map.of("row", Long.MIN_VALUE, "side", "a/b");
        Map<String, Object> before =
                Map.of("notes", "one\r\ntwo", "sign", "", "depths", List.of(new BigDecimal("0.10")), "next", place);
        edited.write(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of("Plot")
                            .withId(
                                    "place",
                                    new ValueType.Embedded(
                                            Map.of("row", ValueType.Scalar.LONG, "side", ValueType.Scalar.STRING)))
                            .with("notes", ValueType.Scalar.STRING)
                            .with("sign", ValueType.Scalar.STRING)
                            .with("shaded", ValueType.Scalar.BOOLEAN)
                            .with("depths", new ValueType.ListOf(ValueType.Scalar.DECIMAL))
                            .with("next", Link.toOne("Plot")));
            Entities.of(tx).insert("Plot", Map.of("place", place));
            Entities.of(tx).patch("Plot", place, before);
        });
        browser.open(editable.url("/larch#/entities/Plot"));
        browser.press("j", Keys.ENTER);
        browser.click("All 1");
        browser.shows("h1", "Plot.next");
        browser.back();
        browser.click("Edit");
        browser.find("dialog [name=shaded]").sendKeys("t");
        browser.click("Save");
        browser.shows(".pairs", "shaded", "true");

        assertThat(values("Plot", place))
                .hasSize(5)
                .containsAllEntriesOf(before)
                .containsEntry("shaded", true);
    }

    @Test
    void itemsAreFoldedAndEdited() throws IOException {
        browser.open(editable.url("/larch#/items?prefix=\"seed\""));
        browser.shows(".tree", "cold store", "shelf", "3 items");
        browser.press("j", Keys.RIGHT);
        browser.shows(".tree ul", "1", "Larix", "2 items");
        browser.press("j", Keys.TAB, Keys.ENTER, ", 9223372036854775807", Keys.ENTER);
        browser.shows(".tree ul", "Larix", "9223372036854775807");
        browser.screenshot("items");

        assertThat(edited.<List<Item>>read(snapshot -> snapshot.scan(Item.of("seed", "cold store", "shelf", 1L))
                        .toList()))
                .containsExactly(Item.of("seed", "cold store", "shelf", 1L, "Larix", Long.MAX_VALUE));
    }

    @Test
    void storedTextIsNeverMarkup() {
        String markup = "<i id=planted>a & b</i>";
        long commit = edited.writeAndGet(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of(markup)
                            .withId("code", ValueType.Scalar.STRING)
                            .with("name", ValueType.Scalar.STRING)
                            .with("constructor", ValueType.Scalar.STRING)
                            .with(markup, Link.toOne(markup)));
            Entities.of(tx).insert(markup, Map.of("code", markup, "name", markup, markup, markup));
            Global.of(tx, markup).set(markup);
            tx.insert(Item.of(markup));
            tx.setNote(markup);
            return tx.commit();
        });
        String type = "entities/" + PathKey.encode(markup);
        for (String view : List.of(
                "", type, type + "/" + PathKey.encode(markup), "commits", "commits/" + commit, "globals", "items")) {
            browser.open(editable.url("/larch#/" + view));
            browser.shows("main", markup);
            assertThat(browser.texts("#planted, .problem")).as(view).isEmpty();
        }
    }

    /** With these settings, Spring Security takes only the cookie's form of its token in a header. */
    static class SinglePageSecurity extends ConsoleSecurity {
        @Bean
        Customizer<HttpSecurity> singlePage() {
            return http -> http.csrf(CsrfConfigurer::spa);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {ConsoleSecurity.class, SinglePageSecurity.class})
    void editsPassSpringSecurityAndOutliveAnExpiredSession(Class<?> security) {
        LarchDatabase database = Nursery.open();
        try (ConsoleServer secured =
                ConsoleServer.start(database, List.of(security), "larch.console.read-only=false")) {
            browser.open(secured.url("/larch"));
            signIn();
            browser.shows("h1", "Overview");
            assertThat(browser.errors()).allMatch(message -> message.contains("favicon.ico"));

            browser.click("Items");
            browser.click("New");
            browser.press("1", Keys.ENTER);
            browser.shows("#toast", "commit 5");
            browser.shows(".tree", "1", "seed");
            assertThat(database.history().commit(5).user()).contains("operator");

            browser.click("New");
            browser.press("2");
            secured.expireSessions();
            browser.click("Save");
            browser.shows("dialog .problem", "Nothing was saved", "You are signed out");
            browser.click("Sign in, in a new tab");
            browser.inOtherTab(() -> {
                signIn();
                browser.shows("h1", "Overview");
            });
            browser.click("Save");
            browser.shows("#toast", "commit 6");
            assertThat(database.<Boolean>read(snapshot -> snapshot.contains(Item.of(2L))))
                    .isTrue();
            assertThat(browser.errors()).allMatch(message -> message.contains("favicon.ico"));
        }
    }

    private static void signIn() {
        browser.fill("#username", "operator");
        browser.fill("#password", ConsoleSecurity.PASSWORD + Keys.ENTER);
    }

    private static void assertNoCardsOverlap() {
        assertThat(browser.script("""
                const boxes = [...document.querySelectorAll('.diagram rect')].map(rect => rect.getBoundingClientRect());
                return boxes.some(a => boxes.some(b => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom));
                """)).as("cards overlap").isEqualTo(false);
    }

    private static Map<String, Object> values(String type, Object id) {
        return edited.read(
                snapshot -> Entities.of(snapshot).load(type, id).orElseThrow().values());
    }
}
