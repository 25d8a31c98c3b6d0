package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.item.Item;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RepeatedWriteTest {

    private final LarchDatabase database = Nursery.open();
    private final MockConsole console = instance();

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void repeatsThatArriveTogetherMakeOneCommitAndGetOneAnswer() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try {
            Callable<String> send =
                    () -> insert(console, "a").send().expect(201).toString();
            Set<String> answers = new HashSet<>();
            for (Future<String> answer : threads.invokeAll(Collections.nCopies(32, send))) {
                answers.add(answer.get());
            }
            assertThat(answers).hasSize(1);
        } finally {
            threads.shutdown();
        }
        assertThat(database.history().latest()).isEqualTo(5);
    }

    @Test
    void aKeyBelongsToOneRequestOfOneUser() {
        insert(console, "a").send().expect(201);

        insert(console, "a").body("{'name': 'Other'}").send().refused(422, "key-reused");
        insert(console, "a")
                .with(request -> request.setRemoteUser("other"))
                .send()
                .expect(201);
        insert(console, "b").send().expect(201);
        assertThat(database.history().latest()).isEqualTo(7);
    }

    @Test
    void anInstanceThatDoesNotKnowTheKeyRepeatsOnlyWhatTheLogLacks() {
        database.write(tx -> tx.insert(Item.of("the application's own")));
        insert(instance(), "lost").header("Larch-First-Sent-After", "4").send().expect(201);

        assertThat(insert(instance(), "lost")
                        .header("Larch-First-Sent-After", "4")
                        .send()
                        .refused(409, "uncertain"))
                .contains("commit 6");
        database.purgeHistory();
        insert(instance(), "lost").header("Larch-First-Sent-After", "4").send().refused(409, "uncertain");
        assertThat(console.get("entities/Site", "filter=name:is:Orchard")
                        .get("total")
                        .asLong())
                .isEqualTo(1);
    }

    @Test
    void onlyTheLatestAnswersAreKept() {
        IntStream.rangeClosed(0, 1_000)
                .forEach(i -> insert(console, "key " + i).send().expect(201));

        insert(console, "key 1").header("Larch-First-Sent-After", "4").send().expect(201);
        insert(console, "key 0").header("Larch-First-Sent-After", "4").send().refused(409, "uncertain");
        assertThat(database.history().latest()).isEqualTo(4 + 1_001);
    }

    private MockConsole instance() {
        return new MockConsole(database, Map.of("read-only", "false"));
    }

    private static MockConsole.Request insert(MockConsole instance, String key) {
        return instance.request("POST", "/api/entities/Site")
                .header("Idempotency-Key", key)
                .body("{'name': 'Orchard'}");
    }
}
