package dev.larchdb.engine.internal.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.zaxxer.hikari.HikariDataSource;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.jdbc.PgBouncer;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.internal.storage.jdbc.Relay;
import dev.larchdb.engine.item.Item;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** A real server that refuses, and what may stand in front of it: a pool, PgBouncer, a network that falls silent. */
class SharedServerFaultsTest extends SharedTables {
    private static final Duration SHORT = Duration.ofMillis(400);

    private LarchOptions at(String url) {
        return LarchOptions.jdbc(url).tablePrefix(postgres.prefix());
    }

    private String user(String name, String rights) {
        postgres.sql("CREATE USER {}" + name + "; GRANT " + rights + " ON ALL TABLES IN SCHEMA public TO {}" + name);
        return postgres.prefix() + name;
    }

    private static String urlOf(String user) {
        return Postgres.url().replace("user=postgres", "user=" + user);
    }

    private HikariDataSource rotatingPool() {
        quiet(small());
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:postgresql://localhost:" + Postgres.port() + "/postgres");
        pool.setMaximumPoolSize(3);
        pool.setUsername(user("old", "ALL"));
        return pool;
    }

    private void rotate(HikariDataSource pool) {
        pool.getHikariConfigMXBean().setUsername(user("new", "ALL"));
        pool.getHikariPoolMXBean().softEvictConnections();
    }

    @Test
    void noCallFailsWhenCredentialsRotateAndTheOldRoleIsDroppedAtOnce() {
        try (HikariDataSource pool = rotatingPool();
                LarchDatabase db = quiet(LarchOptions.jdbc(pool).tablePrefix(postgres.prefix()))) {
            insert(db, items("a", 1));
            rotate(pool);
            postgres.sql("DROP OWNED BY {}old; DROP ROLE {}old");
            insert(db, items("b", 1));
            assertThat(all(db)).hasSize(2);
        }
    }

    @Test
    void theKeptConnectionGoesBackSoThatThePoolCanRetireIt() {
        try (HikariDataSource pool = rotatingPool();
                LarchDatabase db = quiet(
                        LarchOptions.jdbc(pool).tablePrefix(postgres.prefix()).lease(SHORT))) {
            rotate(pool);
            assertTimeoutPreemptively(
                    Duration.ofSeconds(25),
                    () -> await(() -> all(db).isEmpty()
                            && postgres.sql("SELECT count(*) FROM pg_stat_activity WHERE usename = '{}old'") == 0));
        }
    }

    /** The limit is far from both the few seconds that the settings allow and the minute that ignoring them takes. */
    private static void assertGivesUp(Runnable work) {
        FutureTask<Void> call = new FutureTask<>(work, null);
        new Thread(call).start();
        assertThatThrownBy(() -> call.get(25, TimeUnit.SECONDS)).hasCauseInstanceOf(StorageException.class);
    }

    @Test
    void onASilentNetworkEveryCallGivesUpAndTheInstanceComesBackByItself() throws Exception {
        try (Relay network = new Relay(Postgres.port());
                LarchDatabase db =
                        running(at(network.url() + "&socketTimeout=1").lease(SHORT))) {
            network.fallSilent();
            atOnce(16, thread -> assertGivesUp(() -> all(db)));
            assertThat(troubleOf(db)).contains("network");

            network.resume();
            await(() -> troubleOf(db).isEmpty());
            insert(db, items("a", 1));
        }
    }

    @Test
    void aCommitTooLargeForTheSocketsBuffersIsSentAgainWhenItsConnectionFallsSilent() throws Exception {
        try (Relay network = new Relay(Postgres.port());
                LarchDatabase db = quiet(at(network.url() + "&socketTimeout=1&sendBufferSize=8192"));
                Transaction tx = db.begin()) {
            items("a", 2000).forEach(tx::insert);
            network.fallSilent();
            network.resume();
            FutureTask<Long> commit = new FutureTask<>(tx::commit);
            new Thread(commit).start();
            assertThat(commit.get(25, TimeUnit.SECONDS)).isOne();
        }
    }

    @Test
    void everyCallWorksThroughPgBouncerInTransactionMode() throws Exception {
        try (PgBouncer bouncer = new PgBouncer(Postgres.port());
                HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(bouncer.url());
            try (LarchDatabase direct = running(at(bouncer.url()));
                    LarchDatabase pooled = running(LarchOptions.jdbc(pool).tablePrefix(postgres.prefix()))) {
                atOnce(4, thread -> {
                    LarchDatabase db = thread % 2 == 0 ? direct : pooled;
                    for (Item item : items("a" + thread, 25)) {
                        insert(db, List.of(item));
                        assertThat(all(db)).contains(item);
                    }
                    db.compact();
                });
                assertThat(all(direct)).hasSize(100);
                assertThat(pooled.verify()).isEmpty();
            }
        }
    }

    @Test
    void aDatabaseThatIsFoundInALaterSchemaOfThePathOpensWithAWarning() {
        insert(quiet(small()), items("a", 1));
        postgres.sql("CREATE SCHEMA {}billing");
        String billing = postgres.prefix() + "billing";
        assertThat(logOf(() -> assertThat(all(quiet(at(Postgres.url() + "&currentSchema=" + billing + ",public"))))
                        .hasSize(1)))
                .contains("WARNING", "schema public", billing);
        assertThat(logOf(() -> quiet(at(Postgres.url() + "&currentSchema=public," + billing))))
                .doesNotContain("schema");
    }

    /** Reads and renewals of the lease succeed meanwhile, and must not be taken for the end of the trouble. */
    private void assertStaysDown(LarchDatabase db, String cause) throws InterruptedException {
        for (int i = 0; i < 14; i++) {
            all(db);
            assertThat(troubleOf(db)).contains(cause);
            Thread.sleep(50);
        }
    }

    private static void assertComesBackWithNothingStored(LarchDatabase db) throws InterruptedException {
        await(() -> troubleOf(db).isEmpty());
        assertThat(all(db)).isEmpty();
        insert(db, items("b", 1));
    }

    @Test
    void aFullServerDiskIsTroubleUntilThereIsRoom() throws InterruptedException {
        LarchDatabase db = running(small().lease(SHORT));
        postgres.sql("CREATE FUNCTION {}full() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';"
                + "CREATE TRIGGER no_room BEFORE INSERT ON {}commits FOR EACH ROW EXECUTE FUNCTION {}full()");
        assertThatThrownBy(() -> insert(db, items("a", 1))).isInstanceOf(DiskFullException.class);
        assertStaysDown(db, "is full");
        postgres.sql("DROP TRIGGER no_room ON {}commits");
        assertComesBackWithNothingStored(db);
    }

    @Test
    void aLockTimeoutIsWaitedOutForALeaseAndThenNamed() throws Exception {
        String url = Postgres.url() + "&options=-c%20lock_timeout=20";
        LarchDatabase db = running(at(url).lease(SHORT));
        try (Connection other = DriverManager.getConnection(Postgres.url());
                Statement statement = other.createStatement()) {
            statement.execute("BEGIN; LOCK " + postgres.prefix() + "commits IN EXCLUSIVE MODE");
            assertThatThrownBy(() -> insert(db, items("a", 1)))
                    .isExactlyInstanceOf(StorageException.class)
                    .hasMessageContaining("pg_locks")
                    .hasMessageNotContaining("rights");
            assertStaysDown(db, "lock_timeout");
        }
        assertComesBackWithNothingStored(db);
    }

    @Test
    void aRevokedRightIsTroubleUntilItIsGrantedAgain() throws InterruptedException {
        quiet(small());
        LarchDatabase db = running(at(urlOf(user("clerk", "ALL"))).lease(SHORT));
        postgres.sql("REVOKE INSERT ON {}commits FROM {}clerk");
        assertThatThrownBy(() -> insert(db, items("a", 1))).hasMessageContaining("rights");
        assertStaysDown(db, "permission denied");
        postgres.sql("GRANT INSERT ON {}commits TO {}clerk");
        assertComesBackWithNothingStored(db);
    }

    @Test
    void aReaderWithTheRightsThatTheFirstReleaseNeededStillReadsAndHoldsItsLease() throws InterruptedException {
        LarchDatabase writer = quiet(small());
        insert(writer, items("a", 200));
        String user = user("reader", "SELECT");
        postgres.sql("GRANT INSERT, UPDATE, DELETE ON {}instances TO {}reader;"
                + "GRANT UPDATE (instances) ON {}state TO {}reader");
        LarchDatabase reader = running(at(urlOf(user)).readOnly(true).lease(Duration.ofSeconds(20)));
        try (Snapshot before = reader.snapshot()) {
            writer.write(BULK, tx -> items("a", 200).forEach(tx::delete));
            writer.purgeHistory();
            writer.compact();
            assertThat(all(reader)).isEmpty();
            assertThat(before.scan(Item.of()).toList()).isEqualTo(items("a", 200));
        }
        assertThat(troubleOf(reader)).isEmpty();
        assertThat(logOf(reader::close)).doesNotContain("WARNING");
        assertThat(postgres.sql("SELECT count(*) FROM {}turns WHERE task = 'COMMIT'"))
                .isOne();
    }

    /** The first attempt is given 5 s. */
    @Test
    void aStatementThatTakesMoreThanHalfALeaseGetsAWholeOneWhenItIsRepeated() {
        LarchDatabase db = quiet(small().lease(Duration.ofSeconds(10)));
        postgres.sql("CREATE FUNCTION {}slow() RETURNS trigger LANGUAGE plpgsql AS"
                + " 'BEGIN PERFORM pg_sleep(5.5); RETURN NULL; END';"
                + "CREATE TRIGGER slow BEFORE INSERT ON {}commits EXECUTE FUNCTION {}slow()");
        insert(db, items("a", 1));
        assertThat(all(db)).hasSize(1);
    }

    @Test
    void aReaderWhoMayOnlySelectIsToldWhyThatIsNotEnoughAndWhatIs() {
        insert(quiet(small()), items("a", 1));
        LarchOptions reader = at(urlOf(user("reader", "SELECT"))).readOnly(true);
        assertThatThrownBy(() -> running(reader))
                .hasMessageContaining("lease")
                .satisfies(e -> postgres.sql(e.getMessage()
                        .substring(e.getMessage().indexOf("GRANT"))
                        .replace("<user>", "{}reader")));
        LarchDatabase db = running(reader);
        quiet(small()).compact();
        assertThat(all(db)).hasSize(1);
    }
}
