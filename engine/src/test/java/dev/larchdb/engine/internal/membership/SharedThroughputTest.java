package dev.larchdb.engine.internal.membership;

import static dev.larchdb.engine.internal.membership.SharedConnectionTest.intercepted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Instances that all write without a pause share the log fairly, and spend few statements on it. */
class SharedThroughputTest extends SharedTables {
    private final AtomicInteger keys = new AtomicInteger();

    /** An instance that counts its commits and its statements, which can be slowed on their way there and back. */
    private final class Counted {
        final AtomicInteger commits = new AtomicInteger();
        final AtomicInteger statements = new AtomicInteger();
        final LarchDatabase db =
                quiet(LarchOptions.jdbc(intercepted(DataSource.class, null, (name, none, call) -> connect()))
                        .tablePrefix(postgres.prefix())
                        .lease(Duration.ofHours(1)));
        volatile int linkMillis;
        volatile int appendMillis;

        void commit() {
            db.write(tx -> tx.insert(Item.of((long) keys.incrementAndGet())));
            commits.incrementAndGet();
        }

        double statementsPerCommit() {
            return (double) statements.get() / commits.get();
        }

        void countAnew() {
            commits.set(0);
            statements.set(0);
        }

        private Connection connect() throws Exception {
            return intercepted(
                    Connection.class,
                    DriverManager.getConnection(Postgres.url()),
                    (method, arguments, call) -> method.equals("prepareStatement")
                            ? watched((PreparedStatement) call.call(), (String) arguments[0])
                            : call.call());
        }

        private PreparedStatement watched(PreparedStatement statement, String sql) {
            return intercepted(PreparedStatement.class, statement, (method, arguments, call) -> {
                if (!method.startsWith("execute")) {
                    return call.call();
                }
                statements.incrementAndGet();
                pause(linkMillis / 2 + (sql.contains("commits SELECT number + 1") ? appendMillis : 0));
                Object result = call.call();
                pause(linkMillis / 2);
                return result;
            });
        }
    }

    private static void pause(int millis) throws InterruptedException {
        if (millis > 0) {
            Thread.sleep(millis);
        }
    }

    private static void commitUntil(BooleanSupplier done, List<Counted> instances, int threadsEach) throws Exception {
        instances.forEach(Counted::countAnew);
        atOnce(instances.size() * threadsEach, thread -> {
            while (!done.getAsBoolean()) {
                instances.get(thread % instances.size()).commit();
            }
        });
    }

    @Test
    void threeBusyInstancesGetEqualSharesForFewStatements() throws Exception {
        List<Counted> three = Stream.generate(Counted::new).limit(3).toList();

        commitUntil(() -> keys.get() > 3000, three, 4);

        assertThat(three).allSatisfy(instance -> {
            assertThat(instance.commits.get()).isGreaterThan(500);
            assertThat(instance.statementsPerCommit()).isLessThan(2.2);
        });
        assertThat(all(three.get(0).db)).hasSize(keys.get());
    }

    @Test
    void anInstanceWithALongLinkNeedsFewRoundTripsForACommitAndLeavesTheOthersRoom() throws Exception {
        List<Counted> three = Stream.generate(Counted::new).limit(3).toList();
        Counted far = three.get(2);
        far.linkMillis = 20;

        commitUntil(() -> far.commits.get() >= 20, three, 1);

        // Alone it would need two: one to begin and one to append.
        assertThat(far.statementsPerCommit()).isLessThan(8);
        assertThat(three)
                .allSatisfy(instance -> assertThat(instance.commits.get()).isGreaterThanOrEqualTo(20));
        assertThat(all(far.db)).hasSize(keys.get());
    }

    @Test
    void threadsThatCommitWithoutAPauseShareEachAppendAndEachLookAtTheLog() throws Exception {
        Counted one = new Counted();
        one.appendMillis = 25;
        commitUntil(() -> keys.get() > 50, List.of(one), 4);

        commitUntil(() -> keys.get() > 170, List.of(one), 4);

        // Two statements serve four commits. In two groups that take turns they would serve two.
        assertThat(one.statementsPerCommit()).isLessThan(0.85);
    }

    @Test
    void readersGoOnWhileACommitWaitsForAnotherInstancesTurn() throws Exception {
        Counted holder = new Counted();
        Counted waiter = new Counted();
        postgres.sql("UPDATE {}turns SET holder = 1, expires = now() + interval '1 hour' WHERE task = 'COMMIT'");
        waiter.countAnew();
        FutureTask<Void> waiting = new FutureTask<>(waiter::commit, null);
        new Thread(waiting).start();
        await(() -> waiter.statements.get() > 5);

        for (int commits = 1; commits <= 30; commits++) {
            holder.commit();
            assertThat(all(waiter.db)).hasSize(commits);
        }

        assertThat(waiting).isNotDone();
        postgres.sql("UPDATE {}turns SET expires = now() WHERE task = 'COMMIT'");
        waiting.get();
        assertThat(all(holder.db)).hasSize(31);
    }
}
