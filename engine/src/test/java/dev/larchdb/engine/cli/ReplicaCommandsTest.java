package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static dev.larchdb.engine.internal.replica.Replicas.await;
import static dev.larchdb.engine.internal.replica.Replicas.awaitShipped;
import static dev.larchdb.engine.internal.replica.Replicas.files;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.replica.InFolder;
import dev.larchdb.engine.internal.replica.form.Stretch;
import dev.larchdb.engine.internal.replica.journal.JournalReading;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplicaCommandsTest extends InFolder {
    private final List<List<Item>> states = new ArrayList<>(List.of(List.of()));
    private final List<Instant> times = new ArrayList<>(List.of(Instant.EPOCH));

    /** Leaves several bases, and no history in the database itself. */
    private void write(LarchDatabase db, int commits) {
        for (int step = 0; step < commits; step++) {
            if (step % 3 == 1) {
                putAll(db, 100, step);
            } else {
                put(db, step, step);
            }
            states.add(items(db));
            times.add(db.read(Snapshot::time));
            awaitShipped(db);
            db.checkpoint();
        }
    }

    private LarchDatabase service() {
        return LarchDatabase.open(options("first").historyRetention(Duration.ZERO));
    }

    @Test
    void restoreGivesAnyCommitOrTimeWhileTheServiceGoesOn() {
        try (LarchDatabase db = service()) {
            write(db, 6);
            for (int commit = 1; commit <= 6; commit++) {
                assertThat(restored("--at", commit)).isEqualTo(states.get(commit));
                assertThat(restored("--at", times.get(commit))).isEqualTo(states.get(commit));
                assertThat(restored("--at", times.get(commit).minusNanos(1000))).isEqualTo(states.get(commit - 1));
            }
            assertThat(larch("restore", url(), dir.resolve("copy"), "--json")
                            .json()
                            .path("commit")
                            .asLong())
                    .isEqualTo(6);
            assertThat(larch("restore", url(), dir.resolve("none"), "--at", 7).failure(Task.FAILED))
                    .contains("does not hold the state of commit 7");
            assertThat(dir.resolve("none")).doesNotExist();

            write(db, 1);
            assertThat(larch("verify", url()).ok()).contains(url() + " is sound", "commits 0 to 7.");
            assertThat(larch("verify", url(), "--json").ok()).contains("\"commits\":[{\"first\":0,\"last\":7}]");
        }
    }

    @Test
    void verifyFindsDamageThatOnlyAnOlderStateNeeds() throws IOException {
        try (LarchDatabase db = service()) {
            write(db, 6);
        }
        Path oldest = files(replica(), ".pages").get(0);
        Files.write(oldest, Arrays.copyOf(Files.readAllBytes(oldest), 100));

        Run run = larch("verify", url());

        assertThat(run.code()).isEqualTo(Task.DAMAGED);
        assertThat(run.out()).contains(oldest.getFileName() + ": it fails its checksum");
    }

    @Test
    void theCommitsBeforeADamagedEntryCanStillBeRestored() throws IOException {
        try (LarchDatabase db = service()) {
            write(db, 3);
        }
        // With a long interval, closing ships this commit and nothing follows it.
        try (LarchDatabase db = LarchDatabase.open(options("first").replicaInterval(Duration.ofHours(1)))) {
            put(db, 1, 9);
        }
        List<Path> entries = files(replica().resolve("journal"), "");
        Files.write(entries.get(entries.size() - 1), new byte[30]);

        assertThat(larch("restore", url(), dir.resolve("copy")).failure(Task.DAMAGED))
                .contains("--at 3");
        assertThat(restored("--at", 3)).isEqualTo(states.get(3));
    }

    @Test
    void aDamagedPieceOfOldHistoryDoesNotCostTheNewestState() throws IOException {
        try (LarchDatabase db = open("first")) {
            write(db, 6);
        }
        // This opening sums the journal up, so that reading it no longer touches the old commits.
        try (LarchDatabase db = open("first")) {
            List<Path> entries = files(replica().resolve("journal"), "");
            write(db, 1);
            await(() -> !entries.stream().allMatch(Files::exists));
            putAll(db, 100, 8);
            awaitShipped(db);
            put(db, 1, 9);
        }
        Stretch oldest;
        try (ReplicaObjects objects = new ReplicaOptions().open(url())) {
            oldest = JournalReading.of(objects).whole().index().log().get(0);
        }
        assertThat(oldest.last()).isLessThan(8);
        Files.write(replica().resolve(oldest.object()), new byte[30]);

        assertThat(restored("--at", 9)).isEqualTo(items(dir.resolve("first")));
        assertThat(larch("restore", url(), dir.resolve("copy")).failure(Task.DAMAGED))
                .contains(oldest.object());
        assertThat(larch("verify", url()).out()).contains(oldest.object(), "--at 9");
    }

    @Test
    void aWrongUrlIsExplained() {
        assertThat(larch("verify", url()).failure(Task.FAILED)).contains("There is no Larch database in " + url());
        assertThat(larch("restore", "s3://key:hunter2@bucket", dir.resolve("copy"))
                        .failure(Task.USAGE))
                .doesNotContain("hunter2");
        assertThat(larch("verify", "s3://bucket", "--endpoint", "nowhere").failure(Task.USAGE))
                .contains("endpoint");
        assertThat(larch("info", url()).failure(Task.USAGE)).contains("restore");
        assertThat(replica()).doesNotExist();
    }
}
