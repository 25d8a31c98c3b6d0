package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static dev.larchdb.autoconfigure.console.MockConsole.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import tools.jackson.databind.JsonNode;

/** JPQL through the API. */
@Timeout(120)
class StatementsTest {
    private static final String RAISE =
            "{'statement': 'update Lot set plants = :n where id in :ids', 'parameters': {'n': 7, 'ids': [1, 2]}}";

    private final LarchDatabase database = Nursery.open();
    private final MockConsole readOnly = new MockConsole(database, Map.of("read-limit", "3000"));
    private final MockConsole editable = new MockConsole(database, Map.of("read-only", "false", "read-limit", "500"));

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aPageHasItsColumnsAndLinksToItsEntities() {
        JsonNode page = readOnly.get(
                "jpql",
                "q=select s, s.name as name from Species s where s.name like :n and :g is null",
                "p.n=Larix%",
                "null=g",
                "offset=1",
                "limit=1");

        assertThat(each(page.get("columns"), "/name")).containsExactly("s", "name");
        assertThat(page.at("/rows/0/values")).isEqualTo(json("{'s': 2, 'name': 'Larix kaempferi'}"));
        assertThat(page.at("/rows/0/links/s/label").asString()).isEqualTo("Larix kaempferi");
        assertThat(page.get("rows")).hasSize(1);
        assertThat(page.get("more").booleanValue()).isTrue();
    }

    @Test
    void readsThePastAndTheLogUpToIt() {
        String price = "q=select price from Lot where id = 1";

        assertThat(readOnly.get("jpql", price).at("/rows/0/values/price").asString())
                .isEqualTo("4.50");
        assertThat(readOnly.get("jpql", price, "at=3")
                        .at("/rows/0/values/price")
                        .asString())
                .isNotEqualTo("4.50")
                .isNotEmpty();
        assertThat(each(readOnly.get("jpql", "q=from larch.Commit", "at=2").get("rows"), "/values/number"))
                .containsExactly("1", "2");
    }

    @Test
    void aMistakeHasItsPlace() {
        JsonNode problem = get("jpql", "q=from Lot l\nwhere l.prize > 1").expect(400);

        assertThat(problem.get("detail").asString()).endsWith("Did you mean \"price\"?");
        assertThat(problem.get("line").intValue()).isEqualTo(2);
        assertThat(problem.get("column").intValue()).isEqualTo(9);
        assertThat(get("jpql").refused(400, "invalid")).contains("'q'");
        get("jpql/completions", "q=from", "cursor=5").refused(400, "invalid");
    }

    @Test
    void noGetChangesDataEvenWhereEditsAreAllowed() {
        for (String path : new String[] {"jpql", "jpql/csv"}) {
            assertThat(editable.request("GET", "/api/" + path)
                            .parameters("q=delete from Shipment", "scan=true")
                            .send()
                            .refused(400, "invalid"))
                    .contains("POST");
        }
        assertThat(editable.get("jpql/check", "q=delete from Lot where id = :id"))
                .isEqualTo(json("{'modifies': true, 'parameters': ['id']}"));
        assertThat(editable.get("jpql/plan", "q=delete from Lot where price = 1")
                        .get("plan")
                        .asString())
                .contains("index");
        assertThat(database.history().latest()).isEqualTo(4);
    }

    @Test
    void aChangeObeysTheReadOnlyRuleAndTheGuardAndIsSigned() {
        post(readOnly, RAISE).send().refused(403, "read-only");
        post(editable, RAISE).parameters("at=3").send().refused(400, "invalid");
        post(editable, RAISE).header("Sec-Fetch-Site", "cross-site").send().refused(403, "cross-site");
        post(editable, "{'statement': 'from Lot'}").send().refused(400, "invalid");
        assertThat(post(editable, "{'statement': 'delete from larch.Commit'}")
                        .send()
                        .refused(400, "invalid"))
                .contains("read-only");
        readOnly.request("GET", "/api/jpql/csv")
                .parameters("q=from Lot")
                .header("Sec-Fetch-Site", "cross-site")
                .send()
                .refused(403, "cross-site");
        assertThat(database.history().latest()).isEqualTo(4);

        JsonNode done = post(editable, RAISE)
                .with(request -> request.setRemoteUser("ada"))
                .send()
                .expect(200);

        assertThat(done).isEqualTo(json("{'commit': 5, 'affected': 2, 'changed': true}"));
        assertThat(database.history().commit(5).user()).contains("ada");
        assertThat(each(
                        readOnly.get("jpql", "q=select plants from Lot where id < 3")
                                .get("rows"),
                        "/values/plants"))
                .containsExactly("7", "7");
    }

    @Test
    void aChangePastTheReadLimitChangesNothingUnlessItAsksForAScan() {
        String all = "{'statement': 'update Lot set plants = plants + 1'";

        post(editable, all + "}").send().refused(422, "needs-scan");
        assertThat(database.history().latest()).isEqualTo(4);
        assertThat(post(editable, all + ", 'scan': true}")
                        .send()
                        .expect(200)
                        .get("affected")
                        .intValue())
                .isEqualTo(Nursery.LOTS);
    }

    @Test
    void aJoinThatReadsFewKeysStillStopsAtTheReadLimit() {
        String pairs = "q=select count(*) as n from Lot a, Lot b";
        JsonNode scanned = readOnly.get("jpql", pairs, "scan=true");

        assertThat(scanned.get("keysRead").intValue()).isLessThan(3000);
        assertThat(scanned.at("/rows/0/values/n").intValue()).isEqualTo(Nursery.LOTS * Nursery.LOTS);
        get("jpql", pairs).refused(422, "needs-scan");
        get("jpql/csv", "q=select a.id from Lot a, Lot b").refused(422, "needs-scan");
    }

    @Test
    void evenAScanStopsAtTheTimeout() {
        MockConsole impatient = new MockConsole(database, Map.of("query-timeout", "50ms"));

        for (String path : new String[] {"jpql", "jpql/csv"}) {
            MockConsole.Answer answer = impatient
                    .request("GET", "/api/" + path)
                    .parameters("q=select count(*) from Lot" + ", Lot".repeat(6), "scan=true")
                    .send();
            answer.refused(422, "too-slow");
            assertThat(answer.response().getHeader("Content-Disposition")).isNull();
        }
    }

    @Test
    void csvHasEveryRowAndNoFormula() {
        String csv = get("jpql/csv", "q=select concat(:sign, code) as code from Lot", "p.sign==")
                .text();

        assertThat(csv).startsWith((char) 0xFEFF + "code\n'=L-").hasLineCount(Nursery.LOTS + 1);
    }

    private MockConsole.Answer get(String path, String... parameters) {
        return readOnly.request("GET", "/api/" + path).parameters(parameters).send();
    }

    private static MockConsole.Request post(MockConsole console, String body) {
        return console.request("POST", "/api/jpql").body(body);
    }
}
