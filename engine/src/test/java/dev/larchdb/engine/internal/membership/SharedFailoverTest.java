package dev.larchdb.engine.internal.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.zaxxer.hikari.HikariDataSource;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnknownOutcomeException;
import dev.larchdb.engine.internal.storage.jdbc.Replicated;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A real primary and standby, which stop, crash and change places under instances. */
class SharedFailoverTest extends SharedTables {
    private static final String WAITING = " FROM pg_stat_activity WHERE wait_event = 'SyncRep'";
    private static final Item KEPT = Item.of("kept");
    private static final Item LOST = Item.of("lost");
    private static final Item NEW = Item.of("new");

    private static Replicated servers;

    @BeforeAll
    static void startServers() throws Exception {
        servers = new Replicated();
    }

    @BeforeEach
    void startStandby() throws Exception {
        servers.newStandby();
    }

    @AfterAll
    static void stopServers() throws Exception {
        if (servers != null) {
            servers.close();
        }
    }

    private LarchOptions options(String parameters) {
        return LarchOptions.jdbc(servers.address().url() + parameters).tablePrefix(postgres.prefix());
    }

    /** Starts a commit that the primary stores, and that then waits for the standby. */
    private static FutureTask<Void> waitingCommit(LarchDatabase db) throws Exception {
        servers.standby().stop();
        FutureTask<Void> commit = new FutureTask<>(() -> insert(db, List.of(LOST)), null);
        new Thread(commit).start();
        servers.primary().await("SELECT count(*)" + WAITING);
        return commit;
    }

    /** Waits until the commit has returned, or until it waits for the standby with another statement. */
    private static void awaitSecondThoughts(FutureTask<Void> commit, long first) throws InterruptedException {
        await(() -> commit.isDone()
                || servers.primary().sql("SELECT count(*)" + WAITING + " AND backend_xid::text::bigint > " + first)
                        > 0);
    }

    private static long waitingTransaction() {
        return servers.primary().sql("SELECT backend_xid::text::bigint" + WAITING);
    }

    @Test
    void aCommitThatOnlyARestartedPrimaryHadIsAcknowledgedOnlyWhenTheNextPrimaryHasIt() throws Exception {
        LarchDatabase db = quiet(options(""));
        insert(db, List.of(KEPT));
        FutureTask<Void> commit = waitingCommit(db);
        long first = waitingTransaction();
        servers.primary().crash();
        servers.primary().start();
        awaitSecondThoughts(commit, first);
        servers.failOverToStoppedStandby();

        commit.get();
        insert(quiet(options("")), List.of(NEW));
        assertThat(all(quiet(options("")))).containsExactly(KEPT, LOST, NEW);
        assertThat(all(db)).containsExactly(KEPT, LOST, NEW);
    }

    @Test
    void aCommitWhoseWaitWasCancelledIsAcknowledgedOnlyWhenTheStandbyHasIt() throws Exception {
        LarchDatabase db = quiet(options(""));
        FutureTask<Void> commit = waitingCommit(db);
        long first = waitingTransaction();
        servers.primary().sql("SELECT count(pg_cancel_backend(pid))" + WAITING);
        awaitSecondThoughts(commit, first);
        boolean early = commit.isDone();
        servers.standby().start();
        commit.get();

        assertThat(early).isFalse();
        assertThat(all(db)).containsExactly(LOST);
    }

    @Test
    void statementsThatWereGivenUpDoNotPileUpOnTheServerWhileTheStandbyIsAway() throws Exception {
        LarchDatabase db = quiet(options("&socketTimeout=1").lease(Duration.ofMillis(500)));
        servers.standby().stop();
        try {
            assertThatThrownBy(() -> insert(db, List.of(NEW))).isInstanceOf(StorageException.class);
            assertThatThrownBy(() -> insert(db, List.of(LOST))).isInstanceOf(StorageException.class);
            assertTimeoutPreemptively(
                    Duration.ofSeconds(20),
                    () -> await(() -> servers.primary()
                                    .sql("SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'")
                            == 0));
        } finally {
            servers.standby().start();
        }
    }

    @Test
    void healthIsDownWhileCommitsCannotReachTheStandbyAlthoughReadsWork() throws Exception {
        LarchDatabase db = running(options("&socketTimeout=1").lease(Duration.ofMillis(500)));
        servers.standby().stop();
        try {
            assertThatThrownBy(() -> insert(db, List.of(NEW))).isInstanceOf(UnknownOutcomeException.class);
            all(db);
            assertThat(troubleOf(db)).contains("synchronous standby");
        } finally {
            servers.standby().start();
        }
        await(() -> troubleOf(db).isEmpty());
        insert(db, List.of(KEPT));
    }

    @Test
    void afterAnAsynchronousFailoverNoInstanceServesOrBuildsOnWhatWasLost() throws Exception {
        LarchDatabase writer = quiet(options(""));
        LarchDatabase reader = quiet(options(""));
        insert(writer, List.of(KEPT));
        servers.primary().set("synchronous_standby_names", "");
        servers.standby().stop();
        insert(writer, List.of(LOST));
        Snapshot open = reader.snapshot();
        Transaction late = writer.begin();
        late.insert(Item.of("late"));
        servers.failOverToStoppedStandby();
        insert(quiet(options("")), List.of(NEW));

        assertThat(logOf(() -> assertThat(all(reader)).containsExactly(KEPT, NEW)))
                .containsPattern("SEVERE .* has lost .* commit 2");
        assertThatThrownBy(() -> open.count(LOST)).hasMessageContaining("has lost");
        assertThatThrownBy(late::commit).isInstanceOf(StorageException.class);
        assertThat(all(writer)).containsExactly(KEPT, NEW);
        assertThat(troubleOf(writer)).isEmpty();
    }

    @Test
    void aPoolThatASwitchoverLeftOnTheDemotedServerIsMovedOn() throws Exception {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(servers.address().url());
            pool.setMaximumPoolSize(5);
            try (LarchDatabase db = quiet(LarchOptions.jdbc(pool).tablePrefix(postgres.prefix()))) {
                insert(db, List.of(KEPT));
                await(() -> pool.getHikariPoolMXBean().getTotalConnections() == 5);
                servers.primary().set("default_transaction_read_only", "on");
                servers.standby().set("synchronous_standby_names", "");
                servers.promote();

                insert(db, List.of(NEW));
                assertThat(all(quiet(options("")))).containsExactly(KEPT, NEW);
            }
        }
    }

    @Test
    void aStandbyThatLagsIsNeitherReadNorTakenForALoss() throws Exception {
        LarchDatabase db = quiet(options("&ApplicationName=misled").lease(Duration.ofMillis(300)));
        LarchDatabase other = quiet(options(""));
        all(db);
        servers.standby().sql("SELECT count(*) FROM pg_wal_replay_pause()");
        servers.standby().await("SELECT (pg_get_wal_replay_pause_state() = 'paused')::int");
        insert(other, List.of(NEW));
        servers.leadToStandby();
        servers.primary()
                .sql("SELECT count(pg_terminate_backend(pid, 9000)) FROM pg_stat_activity"
                        + " WHERE application_name = 'misled'");
        try {
            assertThatThrownBy(() -> all(db)).isInstanceOf(StorageException.class);
            assertThat(troubleOf(db)).contains("primary");
        } finally {
            servers.leadToPrimary();
        }
        assertThat(logOf(() -> assertThat(all(db)).containsExactly(NEW))).doesNotContain("has lost");
    }
}
