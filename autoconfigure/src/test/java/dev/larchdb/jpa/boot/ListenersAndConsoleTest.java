package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.data.feed.EntityChangeListener;
import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import dev.larchdb.jpa.boot.clinic.Clinic.Pet;
import dev.larchdb.jpa.boot.clinic.Owners;
import dev.larchdb.jpa.boot.clinic.Pets;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What Larch has for its own entities serves those of JPA too. */
@SpringBootTest(
        classes = {Clinic.class, ListenersAndConsoleTest.Gifts.class},
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            Clinic.ALL_OF_BOOT,
            "larch.storage=memory",
            "larch.jpa.enabled=true",
            "larch.console.enabled=true",
            "server.address=127.0.0.1",
            "spring.flyway.enabled=false",
            "spring.liquibase.enabled=false"
        })
class ListenersAndConsoleTest {
    /** Gives each renamed owner a pet, and fails the first time. */
    static class Gifts implements EntityChangeListener<Owner> {
        final List<String> seen = new CopyOnWriteArrayList<>();
        private final AtomicBoolean failed = new AtomicBoolean();

        @Autowired
        Pets pets;

        @Override
        public String name() {
            return "gifts";
        }

        @Override
        public void onChange(EntityChangeEvent<Owner> event) {
            if (event.before().isPresent()) {
                Pet gift = new Pet();
                gift.name = "gift";
                pets.save(gift).visits = 7;
                if (!failed.getAndSet(true)) {
                    throw new IllegalStateException("Not yet.");
                }
                seen.add(describe(event.before().orElseThrow()) + " to "
                        + describe(event.after().orElseThrow()) + " " + event.changed());
            }
        }

        private static String describe(Owner owner) {
            return owner.name + owner.pets.stream().map(pet -> pet.name).toList();
        }
    }

    @Autowired
    Owners owners;

    @Autowired
    Pets pets;

    @Autowired
    Gifts gifts;

    @LocalServerPort
    int port;

    @Test
    void aListenerGetsJpaEntitiesAsTheyWereAndWritesOnceThroughJpa() {
        Owner ann = owners.save(Owner.named("Ann", "Rex"));
        ann.name = "Anna";
        owners.save(ann);
        pets.deleteById(ann.pets.get(0).id);
        await().atMost(Duration.ofSeconds(30)).until(() -> gifts.seen.size() == 2 && pets.count() == 2);
        assertThat(gifts.seen).containsExactly("Ann[Rex] to Anna[Rex] [version, name]", "Anna[Rex] to Anna[] [pets]");
        assertThat(pets.findAll()).extracting(pet -> pet.visits).containsExactly(7, 7);
    }

    @Test
    void theConsoleMarksWhatAJpaEntityRequires() throws IOException {
        List<String> required = new ArrayList<>();
        try (var body = URI.create("http://127.0.0.1:" + port + "/larch/api/schema")
                .toURL()
                .openStream()) {
            for (JsonNode type : JsonMapper.shared().readTree(body).get("types")) {
                type.get("attributes")
                        .valueStream()
                        .filter(each -> each.get("neverNull").asBoolean())
                        .forEach(each -> required.add(type.get("name").asString() + "."
                                + each.get("name").asString()));
            }
        }
        assertThat(required).containsExactly("Pet.visits");
    }
}
