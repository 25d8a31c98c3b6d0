package dev.larchdb.autoconfigure.console;

import static dev.larchdb.autoconfigure.console.MockConsole.each;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class DryRunTest {

    private final LarchDatabase database = RecordShop.open();
    private final MockConsole console = new MockConsole(database, Map.of("read-only", "false"));

    @AfterEach
    void close() {
        database.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'op': 'delete', 'type': 'Invoice', 'id': 1                                 | deleted 2 InvoiceLine: 11
            'op': 'delete', 'type': 'Playlist', 'id': 1                                | ``
            'op': 'delete', 'type': 'Track', 'id': 7                                   | unlinked 1 Playlist: 7 1
            'op': 'delete', 'type': 'Genre', 'id': 3                                   | unlinked 40 Track: 3 2
            'op': 'delete', 'type': 'InvoiceLine', 'id': 21                            | unlinked 1 Invoice: 21 2
            'op': 'unlink', 'type': 'Invoice', 'id': 2, 'link': 'lines', 'target': 21  | deleted 1 InvoiceLine: 21
            'op': 'unlink', 'type': 'Track', 'id': 2, 'link': 'album', 'target': 1     | ``
            'op': 'link', 'type': 'Invoice', 'id': 1, 'link': 'lines', 'target': 21    | moved 1 Invoice: 21 2 1
            'op': 'link', 'type': 'Track', 'id': 2, 'link': 'album', 'target': 3       | moved 1 Track: 2 1 3
            'op': 'link', 'type': 'Playlist', 'id': 2, 'link': 'tracks', 'target': 7   | ``
            'op': 'update', 'type': 'Track', 'id': 2, 'values': {'album': 3}           | ``
            """)
    void aDryRunNamesWhatElseWouldHappenAndChangesNothing(String operation, String effects) {
        long before = database.history().latest();

        JsonNode answer = send("'dryRun': true", operation).expect(200);

        assertThat(answer.get("effects").valueStream().map(DryRunTest::summary).collect(Collectors.joining(", ")))
                .isEqualTo(effects);
        assertThat(answer.get("changed").asBoolean()).isTrue();
        assertThat(database.history().latest()).isEqualTo(before);
    }

    @Test
    void unlinkingSaysHowOftenAListHoldsTheTarget() {
        database.write(tx -> Entities.of(tx).setLinks("Playlist", 3, "queue", List.of(5, 6, 5)));

        JsonNode answer = send(
                        "'dryRun': true", "'op': 'unlink', 'type': 'Playlist', 'id': 3, 'link': 'queue', 'target': 5")
                .expect(200);

        assertThat(answer.at("/effects/0/first/0/times").asInt()).isEqualTo(2);
    }

    @Test
    void aWriteCommitsOnlyWithTheEffectsThatWereConfirmed() {
        String delete = "'op': 'delete', 'type': 'Invoice', 'id': 1";
        String seen =
                send("'dryRun': true", delete).expect(200).get("confirmation").asString();
        database.write(tx -> {
            Entities.of(tx).unlink("Invoice", 1, "lines", 11);
            Entities.of(tx).link("Invoice", 1, "lines", 21);
        });
        long before = database.history().latest();

        JsonNode refusal = send("'confirmed': '" + seen + "'", delete).expect(409);
        assertThat(refusal.get("code").asString()).isEqualTo("unconfirmed");
        assertThat(each(refusal.at("/effects/0/first"), "/entity/id")).containsExactly("12", "21");
        assertThat(database.history().latest()).isEqualTo(before);

        send("'confirmed': '" + refusal.get("confirmation").asString() + "'", delete)
                .expect(200);
        assertThat(database.history().latest()).isEqualTo(before + 1);
    }

    @Test
    void writesThatCancelOutOrRepeatWhatIsStoredAreNoChange() {
        long before = database.history().latest();

        JsonNode answer = console.batch(
                        "{'op': 'insertItem', 'item': [1]}",
                        "{'op': 'deleteItem', 'item': [1]}",
                        "{'op': 'link', 'type': 'Playlist', 'id': 1, 'link': 'tracks', 'target': 7}",
                        "{'op': 'update', 'type': 'Artist', 'id': 3, 'values': {'name': 'Moss'}}")
                .send()
                .expect(200);

        assertThat(answer.get("changed").asBoolean()).isFalse();
        assertThat(database.history().latest()).isEqualTo(before);
    }

    private MockConsole.Answer send(String terms, String operation) {
        return console.request("POST", "/api/batch")
                .body("{" + terms + ", 'operations': [{" + operation + "}]}")
                .send();
    }

    private static String summary(JsonNode effect) {
        JsonNode first = effect.at("/first/0");
        return "%s %s %s: %s %s %s"
                .formatted(
                        effect.get("kind").asString(),
                        effect.get("count"),
                        effect.get("type").asString(),
                        first.at("/entity/id"),
                        first.at("/from/id"),
                        first.at("/to/id"))
                .strip();
    }
}
