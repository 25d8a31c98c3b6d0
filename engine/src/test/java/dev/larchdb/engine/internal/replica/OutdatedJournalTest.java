package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.replica.Replicas.await;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.status;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.journal.JournalReading;
import dev.larchdb.engine.internal.replica.journal.JournalWriter;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.replica.restore.ReplicaCheck;
import dev.larchdb.engine.internal.replica.restore.ReplicaReader;
import dev.larchdb.engine.internal.replica.restore.Restorer;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.item.Item;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Somebody reads the journal, and before they act on it the owner has joined and deleted its entries. */
class OutdatedJournalTest extends InFolder {
    private ReplicaObjects objects;
    private JournalReading outdated;
    private List<Item> itemsThen;

    @BeforeEach
    void readAndThenLetTheOwnerTidy() {
        objects = new ReplicaObjects(StoreAddress.parse(url()), StoreAddress.Access.USUAL, Duration.ZERO);
        open("first").close();
        for (long row = 0; row < 2; row++) {
            // With this interval, closing ships the commit and nothing is tidied.
            try (LarchDatabase db = LarchDatabase.open(options("first").replicaInterval(Duration.ofHours(1)))) {
                put(db, row, 1);
                itemsThen = items(db);
            }
        }
        try (LarchDatabase db = open("first")) {
            outdated = JournalReading.of(objects);
            put(db, 2, 1);
            await(() -> status(db).lag().isZero()
                    && Files.notExists(replica().resolve(outdated.journal().next())));
            await(() -> outdated.journal().index().objects().stream()
                    .anyMatch(name -> Files.notExists(replica().resolve(name))));
        }
    }

    @Test
    void aRestoreFindsTheCommitsWhereTheyHaveMoved() {
        ReplicaReader reader = new ReplicaReader(objects, outdated, Credentials.NONE);

        assertThat(ReplicaCheck.of(reader).problems()).isEmpty();
        reader = new ReplicaReader(objects, outdated, Credentials.NONE);
        assertThat(Restorer.restore(reader, reader.newest(), dir.resolve("copy")))
                .isEqualTo(2);
        assertThat(items(dir.resolve("copy"))).isEqualTo(itemsThen);
    }

    @Test
    void aClaimInASlotThatWasDeletedIsMadeAgainAtTheEnd() {
        JournalWriter writer = JournalWriter.claim(objects, outdated.journal(), "late", 0, journal -> {});

        assertThat(writer.index().tip().commit()).isEqualTo(3);
        assertThat(JournalReading.of(objects).whole().claims().owner()).isEqualTo("late");
    }
}
