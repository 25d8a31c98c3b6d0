package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.openqa.selenium.Keys;
import org.springframework.context.annotation.Bean;

/** Cases on the {@link RecordShop} in Chromium. All share one browser and one application, and each changes only data of its own. */
abstract class ShopCases {

    static final String FIRST_ROW = ".rows tbody tr";
    static final Network NETWORK = new Network();

    static Browser browser;
    static LarchDatabase database;
    private static ConsoleServer server;

    static class Application {
        @Bean
        LarchMappingContext mapping() {
            return RecordShop.mapping();
        }

        @Bean
        Network network() {
            return NETWORK;
        }
    }

    @BeforeEach
    void startOnce() throws IOException {
        if (browser == null) {
            browser = Browser.start();
            database = RecordShop.open();
            server = ConsoleServer.start(database, List.of(Application.class), "larch.console.read-only=false");
        }
    }

    @AfterEach
    void noScriptFailedAndThePolicyHeld() {
        NETWORK.clear();
        if (browser != null) {
            assertThat(browser.errors()).isEmpty();
        }
    }

    static void stop() throws Exception {
        for (AutoCloseable each : new AutoCloseable[] {browser, server}) {
            if (each != null) {
                each.close();
            }
        }
        browser = null;
    }

    /** Goes to a view as the address bar does, which spares loading the page again. */
    static void open(String view) {
        if (browser.texts("#view").isEmpty()) {
            browser.open(server.url("/larch/#/" + view));
        } else {
            browser.script("""
                    document.getElementById('toast').replaceChildren();
                    document.getElementById('view').setAttribute('aria-busy', 'true');
                    history.replaceState(null, '', '#/elsewhere');
                    location.hash = arguments[0];
                    """, "#/" + view);
        }
        browser.find("h1");
    }

    static void write(Consumer<Entities> work) {
        database.write(tx -> work.accept(Entities.of(tx)));
    }

    static long latest() {
        return database.history().latest();
    }

    static boolean exists(String type, Object id) {
        return database.read(snapshot -> Entities.of(snapshot).load(type, id).isPresent());
    }

    static Map<String, Object> values(String type, Object id) {
        return database.read(
                snapshot -> Entities.of(snapshot).load(type, id).orElseThrow().values());
    }

    static List<Object> ids(String type, String path, Object value) {
        return database.read(snapshot ->
                Query.from(type).where(Criteria.where(path).is(value)).ids(snapshot));
    }

    static void filter(String path, String test, String value) {
        browser.fill("[name=path]", path);
        browser.script(
                "const test = document.querySelector('[name=test]'); test.value = [...test.options].find(each => each.text === arguments[0]).value",
                test);
        browser.fill("[name=value]", value + Keys.ENTER);
    }
}
