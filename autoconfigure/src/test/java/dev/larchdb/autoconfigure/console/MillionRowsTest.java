package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static dev.larchdb.engine.eav.schema.ValueType.Scalar.LONG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.item.Item;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A million readings of one gauge, with an index on their level. */
class MillionRowsTest {

    private static final long ROWS = 1_000_000;
    private static final long FEW_KEYS = 1_000;
    private static final LarchDatabase DATABASE = LarchDatabase.inMemory();

    private final MockConsole console = new MockConsole(DATABASE, Map.of());

    @BeforeAll
    static void fill() {
        DATABASE.write(tx -> Schema.of(tx)
                .define(
                        EntityDefinition.of("Gauge"),
                        EntityDefinition.of("Reading")
                                .with("level", LONG)
                                .with("error", LONG)
                                .with("gauge", Link.toOne("Gauge").withInverse("readings"))
                                .withIndex(IndexDefinition.on("level"))));
        DATABASE.write(TransactionOptions.defaults().bulk(true), tx -> {
            Entities entities = Entities.of(tx);
            entities.insert("Gauge", Map.of("id", 1L));
            for (long id = 1; id <= ROWS; id++) {
                entities.insert("Reading", Map.of("id", id, "level", id * 2, "gauge", 1L));
            }
            for (long i = 0; i < 100_000; i++) {
                tx.insert(Item.of("log", i % 2, i));
            }
        });
    }

    @AfterAll
    static void close() {
        DATABASE.close();
    }

    @ParameterizedTest
    @CsvSource({
        "entities/Reading, offset=0, 1, 1000000",
        "entities/Reading, offset=999950, 999951, 1000000",
        "entities/Reading, sort=-id&offset=500000, 500000, 1000000",
        "entities/Reading, sort=-level, 1000000, 1000000",
        "entities/Reading, sort=level&offset=700000, 700001, 1000000",
        "entities/Reading, filter=level:is:1000, 500, 1",
        "entities/Reading, filter=level:greaterThan:1000000&sort=level, 500001, 500000",
        "entities/Reading, filter=gauge:is:1&offset=999950, 999951, 1000000",
        "entities/Gauge/1/links/readings, offset=999950, 999951, 1000000",
        "entities/Gauge/1/links/readings, filter=level:is:1000, 500, 1"
    })
    void aPageAndItsTotalCostAFewKeysForEachRow(String path, String query, long firstId, long total) {
        JsonNode page = console.get(path, (query + "&explain=true").split("&"));

        assertThat(page.at("/rows/0/id").asLong()).isEqualTo(firstId);
        assertThat(page.get("total").asLong()).isEqualTo(total);
        assertThat(page.get("keysRead").asLong()).isBetween(1L, FEW_KEYS);
    }

    @Test
    void whatNoIndexServesStopsAtTheReadLimitUnlessAScanIsAskedFor() {
        assertThat(console.request("GET", "/api/entities/Reading")
                        .parameters("sort=error")
                        .send()
                        .refused(422, "needs-scan"))
                .contains("scan=true");

        JsonNode uncounted = console.get("entities/Reading", "filter=error:isNull");
        assertThat(uncounted.get("rows")).hasSize(50);
        assertThat(uncounted.get("total").isNull()).isTrue();
        assertThat(uncounted.get("keysRead").asLong())
                .isLessThan(new LarchConsoleProperties().getReadLimit() + FEW_KEYS);

        assertThat(console.get("entities/Reading", "filter=error:isNull", "scan=true")
                        .get("total")
                        .asLong())
                .isEqualTo(ROWS);
    }

    @Test
    void summariesShowTheStartAndCountTheRest() {
        JsonNode link = console.get("entities/Gauge/1/links").at("/links/0");
        assertThat(link.get("total").asLong()).isEqualTo(ROWS);
        assertThat(link.get("first")).hasSize(6);

        assertThat(each(console.get("commits").at("/commits/0/entities"), "/exact"))
                .containsExactlyInAnyOrder("true", "false");
        assertThat(console.get("commits/2/entities").get("changes")).hasSize(50);
        assertThat(each(console.get("entities/Reading/777777/history").get("revisions"), "/kind"))
                .containsExactly("insert");

        JsonNode items = console.get("items", "prefix=['log']");
        assertThat(each(items.get("branches"), "/count")).containsExactly("50000", "50000");
        assertThat(items.get("keysRead").asLong()).isLessThan(20);
    }
}
