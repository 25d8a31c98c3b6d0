package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.global.Global;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class UndoingTest {

    private final LarchDatabase database = RecordShop.open();
    private final MockConsole console = new MockConsole(database, Map.of("read-only", "false"));

    @AfterEach
    void verifyAndClose() {
        try (database) {
            assertThat(database.verify()).isEmpty();
        }
    }

    @Test
    void aDryRunListsTheChangesAndTheUndoIsOneCommitByItsUser() {
        database.write(tx -> {
            Entities.of(tx).delete("Invoice", 1);
            Global.of(tx, "till").set("closed");
        });
        long deleted = database.history().latest();

        JsonNode preview =
                post("commits/" + deleted + "/undo", "{'dryRun': true}").send().expect(200);

        assertThat(MockConsole.each(preview.at("/entities/changes"), "/type"))
                .containsExactlyInAnyOrder("Invoice", "InvoiceLine", "InvoiceLine");
        assertThat(preview.get("touches")).hasToString("[\"globals\"]");
        assertThat(database.history().latest()).isEqualTo(deleted);

        post("commits/" + deleted + "/undo", "{}")
                .with(request -> request.setRemoteUser("ada"))
                .send()
                .expect(200);

        assertThat(database.history().commit(deleted + 1).user()).contains("ada");
        console.get("entities/InvoiceLine/11");
    }

    @Test
    void whatCannotBeTakenBackIsRefusedWithItsCause() {
        database.write(tx -> Entities.of(tx).delete("Invoice", 1));
        long deleted = database.history().latest();

        JsonNode refusal = post("entities/InvoiceLine/11/restore", "{}").send().expect(409);

        assertThat(refusal.get("code").asString()).isEqualTo("in-the-way");
        assertThat(refusal.get("commits")).hasToString("[" + deleted + "]");
        post("entities/Invoice/2/restore", "{}").send().refused(409, "in-the-way");
        post("entities/Invoice/77/restore", "{}").send().refused(404, "not-found");
        post("commits/999/undo", "{}").send().refused(410, "not-retained");
        post("commits/" + deleted + "/undo", "{'dry': true}").send().refused(400, "invalid");
        new MockConsole(database, Map.of())
                .request("POST", "/api/entities/Invoice/1/restore")
                .body("{}")
                .send()
                .refused(403, "read-only");
        assertThat(database.history().latest()).isEqualTo(deleted);
    }

    private MockConsole.Request post(String path, String body) {
        return console.request("POST", "/api/" + path).body(body);
    }
}
