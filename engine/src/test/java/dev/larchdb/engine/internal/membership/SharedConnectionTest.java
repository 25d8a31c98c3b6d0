package dev.larchdb.engine.internal.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnknownOutcomeException;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real connections, with something between that loses, delays and counts statements. */
class SharedConnectionTest extends SharedTables {
    private interface Mishap {
        Object befall(Callable<Object> statement) throws Exception;
    }

    interface Interceptor {
        Object on(String method, Object[] arguments, Callable<Object> call) throws Exception;
    }

    private final Queue<Mishap> nextAppends = new ConcurrentLinkedQueue<>();
    private final Queue<Mishap> nextReads = new ConcurrentLinkedQueue<>();
    private final Queue<Mishap> nextPages = new ConcurrentLinkedQueue<>();
    private final Queue<Mishap> nextRenewals = new ConcurrentLinkedQueue<>();
    private final AtomicInteger aborts = new AtomicInteger();
    private final AtomicInteger appends = new AtomicInteger();
    private final AtomicInteger statements = new AtomicInteger();
    private final AtomicInteger refusals = new AtomicInteger();
    private final Semaphore pool = new Semaphore(10);
    private volatile boolean down;
    private volatile boolean refusesPlainStatements;

    static <T> T intercepted(Class<T> type, T target, Interceptor interceptor) {
        return type.cast(Proxy.newProxyInstance(
                SharedConnectionTest.class.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> interceptor.on(method.getName(), arguments, () -> {
                    try {
                        return method.invoke(target, arguments);
                    } catch (InvocationTargetException e) {
                        throw (Exception) e.getCause();
                    }
                })));
    }

    private static SQLException cut() {
        return new SQLException("The connection was cut", "08006");
    }

    /** Returns options for a pool whose connections come as unhelpfully set up as they can be. */
    private LarchOptions wired() {
        DataSource source = intercepted(DataSource.class, null, (getConnection, none, unused) -> {
            if (down) {
                throw cut();
            }
            pool.acquire();
            Connection connection = DriverManager.getConnection(Postgres.url());
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            connection.setAutoCommit(false);
            return intercepted(Connection.class, connection, (method, arguments, call) -> {
                pool.release(method.equals("close") ? 1 : 0);
                aborts.addAndGet(method.equals("abort") ? 1 : 0);
                if (refusesPlainStatements && method.equals("createStatement")) {
                    refusals.incrementAndGet();
                    throw new SQLException("Not supported", "0A000");
                }
                return method.equals("prepareStatement")
                        ? watched((PreparedStatement) call.call(), (String) arguments[0])
                        : call.call();
            });
        });
        return LarchOptions.jdbc(source).tablePrefix(postgres.prefix());
    }

    private PreparedStatement watched(PreparedStatement statement, String sql) {
        return intercepted(PreparedStatement.class, statement, (method, arguments, call) -> {
            if (!method.startsWith("execute")) {
                return call.call();
            }
            if (down) {
                throw cut();
            }
            statements.incrementAndGet();
            boolean append = sql.contains("commits SELECT number + 1");
            appends.addAndGet(append ? 1 : 0);
            Mishap mishap = (append ? nextAppends : sql.contains("pages WHERE id =") ? nextPages : nextReads).poll();
            if (mishap == null && sql.contains("instances SET generation")) {
                mishap = nextRenewals.poll();
            }
            return mishap == null ? call.call() : mishap.befall(call);
        });
    }

    private static void count(LarchDatabase db) {
        db.write(tx -> tx.insert(Item.of("count", tx.count(Item.of("count")))));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCommitThatLosesItsConnectionIsStoredExactlyOnce(boolean arrived) {
        LarchDatabase db = quiet(wired());
        LarchDatabase other = quiet(small());
        for (boolean raced : List.of(false, true)) {
            nextAppends.add(append -> {
                if (arrived) {
                    append.call();
                }
                if (raced) {
                    count(other);
                }
                throw cut();
            });
            count(db);
        }
        assertThat(nextAppends).isEmpty();
        assertThat(all(db)).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOutcomeThatCannotBeLearnedIsCalledUnknown(boolean arrived) {
        LarchDatabase db = quiet(wired().lease(Duration.ofMillis(200)));
        nextAppends.add(append -> {
            if (arrived) {
                append.call();
            }
            down = true;
            throw cut();
        });
        assertThatThrownBy(() -> count(db))
                .isInstanceOf(UnknownOutcomeException.class)
                .hasMessageContaining("not known");
        assertThat(db.statistics().trouble()).isPresent();

        down = false;
        assertThat(all(db)).hasSize(arrived ? 1 : 0);
        assertThat(db.statistics().trouble()).isEmpty();
    }

    @Test
    void aLogThatWasAnalysedWhileItWasTinyIsNotScannedForEveryCommit() throws InterruptedException {
        int commits = 1000;
        LarchDatabase db = quiet(wired());
        postgres.sql("ALTER TABLE {}commits SET (autovacuum_enabled = off)");
        postgres.sql("VACUUM ANALYZE {}commits");
        items("a", commits).forEach(item -> db.write(tx -> tx.insert(item)));
        db.close();

        String statistic = "SELECT %s FROM pg_stat_user_tables WHERE relname = '{}commits'";
        await(() -> postgres.sql(statistic.formatted("n_tup_ins")) > commits);
        assertThat(postgres.sql(statistic.formatted("seq_tup_read"))).isLessThan(50L * commits);
    }

    @Test
    void aServerThatCannotDiscardPlansIsAskedOnce() {
        refusesPlainStatements = true;
        LarchDatabase db = quiet(wired());
        count(db);
        for (int i = 0; i < 1000; i++) {
            assertThat(all(db)).hasSize(1);
        }
        assertThat(refusals).hasValue(1);
    }

    @Test
    void aCommitIsLookedUpAlthoughItsConnectionWasSilentForAWholeLease() {
        LarchDatabase db = quiet(wired().lease(Duration.ofMillis(200)));
        nextAppends.add(append -> {
            append.call();
            Thread.sleep(250);
            throw cut();
        });
        count(db);
        assertThat(all(db)).hasSize(1);
    }

    @Test
    void aCommitWhoseCompletionTheServerCallsUnknownIsStoredExactlyOnce() {
        LarchDatabase db = quiet(wired());
        nextAppends.add(append -> {
            append.call();
            throw new SQLException("The result is ambiguous", "40003");
        });
        count(db);
        assertThat(all(db)).hasSize(1);
    }

    @Test
    void aConnectionOnWhichTheDriverBrokeOffIsNotUsedAgain() {
        LarchDatabase db = quiet(wired());
        nextAppends.add(append -> {
            append.call();
            throw new StackOverflowError();
        });
        assertThatThrownBy(() -> count(db)).isInstanceOf(UnknownOutcomeException.class);
        assertThat(aborts).hasValue(1);
        assertThat(all(db)).hasSize(1);
    }

    @Test
    void aSlowCommitIsNotStarvedByAnotherInstance() {
        LarchDatabase slow = quiet(wired());
        LarchDatabase busy = quiet(small());
        String heldOff = "SELECT count(*) FROM {}turns WHERE task = 'COMMIT' AND holder = 1 AND expires > now()";
        for (int i = 0; i < 10; i++) {
            nextAppends.add(append -> {
                Thread.sleep(550);
                FutureTask<Void> rival = new FutureTask<>(() -> count(busy), null);
                new Thread(rival).start();
                await(() -> rival.isDone() || postgres.sql(heldOff) > 0);
                return append.call();
            });
        }
        insert(slow, items("a", 1));
        assertThat(nextAppends).isNotEmpty();
    }

    @Test
    void aLeaseIsStillRenewedAfterOneRenewalRanOutOfMemory() throws InterruptedException {
        running(wired().lease(Duration.ofMillis(200)));
        nextRenewals.add(renewal -> {
            throw new OutOfMemoryError();
        });
        nextRenewals.add(Callable::call);
        await(nextRenewals::isEmpty);
    }

    @Test
    void aCommitThatWasNeverSentIsAPlainFailure() {
        LarchDatabase db = quiet(wired().lease(Duration.ofMillis(200)));
        try (Transaction tx = db.begin()) {
            tx.insert(Item.of("a"));
            down = true;
            assertThatThrownBy(db::snapshot).hasMessageContaining("Could not reach");
            assertThatThrownBy(tx::commit).isExactlyInstanceOf(StorageException.class);
        }
        down = false;
        assertThat(all(db)).isEmpty();
    }

    @Test
    void anOpeningRenewsItsLeaseAndStartsAgainIfItLosesItAllTheSame() {
        LarchDatabase other = quiet(small());
        insert(other, items("a", 50));
        other.checkpoint();
        count(other);
        nextPages.add(page -> {
            String expiry = "SELECT extract(epoch FROM expires) * 1000 FROM {}instances WHERE number = 2";
            long first = postgres.sql("SELECT (" + expiry + ")::bigint");
            await(() -> postgres.sql("SELECT (" + expiry + ")::bigint") > first);
            postgres.sql("DELETE FROM {}instances WHERE number = 2");
            other.purgeHistory();
            other.compact();
            return page.call();
        });
        assertThat(all(running(wired().lease(Duration.ofMillis(400))))).hasSize(51);
        assertThat(leasesGiven()).isGreaterThan(2);
    }

    @Test
    void aLeaseIsKeptWhenItsOwnInstancePrunesTheLogWhileAQuestionIsUnderWay() {
        LarchDatabase db = quiet(wired());
        count(db);
        nextReads.add(question -> {
            count(db);
            db.purgeHistory();
            db.compact();
            assertThat(postgres.sql("SELECT min(number) FROM {}commits")).isEqualTo(2);
            return question.call();
        });
        assertThat(all(db)).hasSize(2);
        assertThat(leasesGiven()).isOne();
    }

    @Test
    void aNewLeaseIsKeptWhenACommitFromUnderTheOldOneFailsDuringTheRejoining() {
        LarchDatabase db = quiet(wired());
        LarchDatabase other = quiet(small());
        try (Transaction late = db.begin()) {
            late.insert(Item.of("late"));
            count(other);
            postgres.sql("DELETE FROM {}instances WHERE number = 1");
            other.purgeHistory();
            other.compact();
            nextReads.add(new Mishap() {
                @Override
                public Object befall(Callable<Object> statement) throws Exception {
                    if (leasesGiven() == 2) {
                        nextReads.add(this);
                    } else {
                        assertThatThrownBy(late::commit).hasMessageContaining("larch.jdbc.lease");
                    }
                    return statement.call();
                }
            });
            assertThat(all(db)).hasSize(1);
        }
        assertThat(nextReads).isEmpty();
        count(db);
        assertThat(leasesGiven()).isEqualTo(3);
    }

    private long leasesGiven() {
        return postgres.sql("SELECT instances FROM {}state");
    }

    @Test
    void aReadCostsOneStatementOrNoneAndACommitOneMore() {
        LarchDatabase fresh = quiet(wired());
        LarchDatabase stale = quiet(wired().maxStaleness(Duration.ofDays(1)));
        statements.set(0);
        count(stale);
        all(stale);
        assertThat(statements).hasValue(1);
        all(fresh);
        assertThat(statements).hasValue(2);
        count(fresh);
        assertThat(statements).hasValue(4);
    }

    /** Holds the first statement up, after it has run, until the other threads are all waiting. */
    private void behindOneSlowStatement(Queue<Mishap> slow, Runnable meanwhile, List<Runnable> work) throws Exception {
        List<Thread> threads = work.stream().map(Thread::new).toList();
        slow.add(statement -> {
            Object result = statement.call();
            meanwhile.run();
            List<Thread> others = threads.subList(1, threads.size());
            others.forEach(Thread::start);
            await(() -> others.stream().allMatch(thread -> LockSupport.getBlocker(thread) != null));
            return result;
        });
        threads.get(0).start();
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private void insertEachBehindOneSlowAppend(LarchDatabase db, List<Item> items) throws Exception {
        behindOneSlowStatement(
                nextAppends,
                () -> {},
                items.stream()
                        .<Runnable>map(item -> () -> insert(db, List.of(item)))
                        .toList());
    }

    @Test
    void concurrentCommitsShareARoundTrip() throws Exception {
        LarchDatabase db = quiet(wired().maxStaleness(Duration.ofDays(1)));
        insertEachBehindOneSlowAppend(db, items("a", 9));
        assertThat(appends).hasValue(2);
        assertThat(all(quiet(small()))).isEqualTo(items("a", 9));
    }

    @Test
    void aCommitThatLostItsRaceTakesAlongThoseThatCameMeanwhile() throws Exception {
        LarchDatabase db = quiet(wired().maxStaleness(Duration.ofDays(1)));
        count(quiet(small()));
        insertEachBehindOneSlowAppend(db, items("a", 9));
        assertThat(appends).hasValue(2);
        assertThat(all(quiet(small()))).hasSize(10).containsAll(items("a", 9));
    }

    @Test
    void concurrentBeginsShareARoundTripButNotOneThatBeganBeforeThem() throws Exception {
        LarchDatabase db = quiet(wired());
        LarchDatabase other = quiet(small());
        Queue<Integer> seen = new ConcurrentLinkedQueue<>();
        Runnable read = () -> seen.add(all(db).size());
        statements.set(0);
        behindOneSlowStatement(nextReads, () -> count(other), List.of(read, read, read, read, read));
        assertThat(seen).filteredOn(size -> size == 1).hasSizeGreaterThanOrEqualTo(4);
        // The four who waited ask once whether there is news, and fetch it once.
        assertThat(statements).hasValue(1 + 2);
    }

    @Test
    void anInstanceGoesOnWhenTheApplicationHasDrainedThePoolAndGivesAllBackAtClosing() throws Exception {
        LarchDatabase db = running(wired());
        int drained = pool.drainPermits();
        atOnce(4, thread -> insert(db, items("a" + thread, 3)));
        assertThat(all(db)).hasSize(12);
        pool.release(drained);
        db.close();
        await(() -> pool.availablePermits() == 10);
        assertThat(postgres.sql("SELECT count(*) FROM {}instances")).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "%s&password=s3cret&user=nobody",
                "%s&password=s3cret%%zz",
                "%s&user=nobody;password=s3cret",
                "jdbc:unknown://localhost/db?password=s3cret",
                "jdbc:unknown://localhost;password=s3cret",
                "jdbc:postgresql://user:s3cret@localhost/db",
                "postgres://s3cret"
            })
    void noErrorRepeatsAPassword(String url) {
        Throwable error = catchThrowable(() -> running(LarchOptions.jdbc(url.formatted(Postgres.url()))));
        StringWriter trace = new StringWriter();
        error.printStackTrace(new PrintWriter(trace));
        assertThat(error).isInstanceOfAny(StorageException.class, IllegalArgumentException.class);
        assertThat(trace.toString()).doesNotContain("s3cret");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "1st_", "Larch_", "a b", "a;b", "public.larch_", "a_prefix_that_is_longer_than_forty_letters"
            })
    void aPrefixThatIsNoPlainNameIsRefused(String prefix) {
        assertThatThrownBy(() -> postgres.options().tablePrefix(prefix)).isInstanceOf(IllegalArgumentException.class);
    }
}
