package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static dev.larchdb.autoconfigure.console.MockConsole.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.item.Item;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class EditingTest {

    private static final String RENAME_SITE =
            "{'op': 'update', 'type': 'Site', 'id': 1, 'values': {'name': 'Renamed'}}";

    private final LarchDatabase database = Nursery.open();
    private final MockConsole console = new MockConsole(database, Map.of("read-only", "false"));

    @AfterEach
    void inversesAndIndexesAreStillTrue() {
        assertThat(database.statistics().openSnapshots()).isZero();
        assertThat(database.verify()).isEmpty();
        database.close();
    }

    @Test
    void aBatchIsOneCommit() {
        JsonNode done = console.batch(
                        "{'op': 'insert', 'type': 'Genus', 'ref': 'fir', 'values': {'name': 'Abies'}}",
                        "{'op': 'insert', 'type': 'Species', 'ref': 'silver', 'values': {'name': 'Abies alba', 'genus': {'$ref': 'fir'}}}",
                        "{'op': 'link', 'type': 'Species', 'id': {'$ref': 'silver'}, 'link': 'habitats', 'target': 'lowland'}",
                        "{'op': 'unlink', 'type': 'Species', 'id': 12, 'link': 'habitats', 'target': 'lowland'}",
                        "{'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'species': {'$ref': 'silver'}, 'price': '99.90'}}",
                        "{'op': 'delete', 'type': 'Lot', 'id': 2}")
                .send()
                .expect(200);

        assertThat(done.get("commit").asLong())
                .isEqualTo(5)
                .isEqualTo(database.statistics().latestCommit());
        assertThat(done.at("/results/4/etag"))
                .isEqualTo(console.get("entities/Lot/1").get("etag"));
        assertThat(each(
                        console.get("entities/Genus", "filter=species.lots.price:is:99.9")
                                .get("rows"),
                        "/label"))
                .containsExactly("Abies");
        assertThat(each(
                        console.get("entities/Habitat/lowland/links/Species.habitats")
                                .get("rows"),
                        "/label"))
                .contains("Abies alba")
                .doesNotContain("Tilia cordata");
        assertThat(each(console.get("entities/Shipment/2/links/lots").get("rows"), "/id"))
                .containsExactly("102");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'op': 'insert', 'type': 'Genus', 'values': {'name': 'Larix'}}                 | 409 | Larix
            {'op': 'insert', 'type': 'Lot', 'id': 1, 'values': {}}                         | 409 | Lot
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'bed': 99}}                | 409 | Lot.bed
            {'op': 'delete', 'type': 'Genus', 'id': 1}                                     | 409 | Species.genus
            {'op': 'delete', 'type': 'Lot', 'id': 999}                                     | 404 | Lot 999
            {'op': 'delete', 'type': 'Lot', 'id': 999, 'ifMatch': '*'}                     | 412 | Lot 999
            {'op': 'delete', 'type': 'Lot', 'id': 1, 'ifMatch': 'old'}                     | 412 | Lot 1
            {'op': 'delete', 'type': 'Lot', 'id': 1, 'ifmatch': 'old'}                     | 400 | ifmatch
            {'op': 'delete', 'type': 'Lot', 'id': null}                                    | 400 | null
            {'op': 'update', 'type': 'Shipment', 'id': 1, 'values': {'version': 7}}        | 412 | Shipment
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'plants': 'many'}}         | 400 | Lot.plants
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'plants': 1e999999999}}    | 400 | Lot.plants
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'stage': 'FELLED'}}        | 400 | FELLED
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'colour': 'red'}}          | 400 | colour
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': {'bed': {'$ref': 'x'}}}     | 400 | No earlier insert
            {'op': 'update', 'type': 'Lot', 'id': 1, 'values': 3}                          | 400 | object
            {'op': 'link', 'type': 'Lot', 'id': 1, 'link': 'code', 'target': 1}            | 400 | not a link
            {'op': 'deleteItem', 'item': ['gone'], 'ifMatch': '*'}                         | 412 | item
            {'op': 'deleteItems', 'prefix': ['seed'], 'count': 2}                          | 412 | number of items
            {'op': 'merge'}                                                                | 400 | no operation
            []                                                                             | 400 | is an object
            """)
    void aBatchWithOneBadOperationChangesNothing(String operation, int status, String detail) {
        JsonNode problem = console.batch(RENAME_SITE, "{'op': 'insertItem', 'item': ['new']}", operation)
                .send()
                .expect(status);

        assertThat(problem.get("detail").asString()).contains(detail);
        assertThat(problem.path("operation").asInt(2)).isEqualTo(2);
        assertThat(database.statistics().latestCommit()).isEqualTo(4);
    }

    @Test
    void anEditUnderAStaleEtagIsRefused() {
        String etag =
                console.request("GET", "/api/entities/Lot/1").send().response().getHeader("ETag");

        MockConsole.Answer first = console.request("PATCH", "/api/entities/Lot/1")
                .header("If-Match", etag)
                .body("{'plants': 5}")
                .send();
        first.expect(200);
        console.request("PATCH", "/api/entities/Lot/1")
                .header("If-Match", etag)
                .body("{'plants': 6}")
                .send()
                .refused(412, "stale");
        console.request("DELETE", "/api/entities/Lot/1")
                .header("If-Match", etag)
                .send()
                .refused(412, "stale");
        assertThat(console.get("entities/Lot/1").at("/values/plants").asInt()).isEqualTo(5);

        console.request("DELETE", "/api/entities/Lot/1")
                .header("If-Match", "\"other\", " + first.response().getHeader("ETag"))
                .send()
                .expect(200);
        console.request("GET", "/api/entities/Lot/1").send().refused(404, "not-found");
    }

    @Test
    void aCommitBetweenTheCheckAndTheWriteIsNotOverwritten() {
        String etag = console.get("entities/Lot/1").get("etag").asString();

        console.request("PATCH", "/api/entities/Lot/1")
                .header("If-Match", etag)
                .body("{'plants': 5}")
                .send(justBeforeTheCommit(() ->
                        database.write(tx -> Entities.of(tx).patch("Lot", 1, Map.of("code", "theirs")))))
                .refused(412, "stale");
    }

    @Test
    void aBatchCanDemandThatNothingWasCommittedSinceARead() {
        String etag =
                console.request("GET", "/api/entities/Site").send().response().getHeader("ETag");

        console.batch(RENAME_SITE)
                .header("If-Match", etag)
                .send(justBeforeTheCommit(() -> database.write(tx -> tx.insert(Item.of("unrelated")))))
                .refused(412, "stale");

        console.batch(RENAME_SITE).header("If-Match", "\"commit-5\"").send().expect(200);
    }

    @Test
    void patchReplacesWhatItMentionsAndPutEverything() {
        console.request("PATCH", "/api/entities/Bed/1")
                .body("{'size': {'length': 5}, 'site': null}")
                .send()
                .expect(200);
        assertThat(console.get("entities/Bed/1").get("values"))
                .isEqualTo(json("{'$type': 'Bed', 'id': 1, 'name': 'Bed 1', 'size': {'length': 5}}"));

        console.request("PUT", "/api/entities/Bed/1").body("{'site': 1}").send().expect(200);
        assertThat(console.get("entities/Bed/1").get("values")).isEqualTo(json("{'$type': 'Bed', 'id': 1, 'site': 1}"));
    }

    @Test
    void puttingBackWhatWasReadCommitsNothing() {
        JsonNode values = console.get("entities/Shipment/1").get("values");

        assertThat(console.request("PUT", "/api/entities/Shipment/1")
                        .body(values.toString())
                        .send()
                        .expect(200)
                        .get("commit")
                        .asLong())
                .isEqualTo(4);
    }

    @Test
    void anInsertTellsWhereItsEntityIsAndRecordsTheUser() {
        MockConsole.Answer answer = console.request("POST", "/api/entities/Site")
                .body("{'name': 'Orchard'}")
                .with(request -> request.setRemoteUser("operator"))
                .send();

        answer.expect(201);
        assertThat(console.get("entities/" + answer.response().getHeader("Location"))
                        .get("label")
                        .asString())
                .isEqualTo("Orchard");
        assertThat(database.history().commit(5).user()).contains("operator");
    }

    @Test
    void itemsAreEditedInTheirOwnSpaceOnly() {
        JsonNode done = console.batch(
                        "{'op': 'deleteItems', 'prefix': []}", "{'op': 'insertItem', 'item': ['a', 1, null]}")
                .send()
                .expect(200);

        assertThat(each(done.get("results"), "/changed")).containsExactly("4", "1");
        assertThat(database.<Boolean>read(snapshot -> snapshot.contains(Item.of("a", 1L, null))))
                .isTrue();
        assertThat(console.get("entities/Lot").get("total").asLong()).isEqualTo(Nursery.LOTS);
    }

    @Test
    void thePastCannotBeEdited() {
        console.batch(RENAME_SITE).parameters("at=3").send().refused(400, "invalid");
    }

    /** The user's name is the last thing that a write asks its request for. */
    private static Filter justBeforeTheCommit(Runnable other) {
        return (request, response, chain) -> chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                    @Override
                    public String getRemoteUser() {
                        other.run();
                        return null;
                    }
                },
                response);
    }
}
