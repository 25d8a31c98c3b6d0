package dev.larchdb.jpa.internal.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.Writers;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.internal.space.Keys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Read committed, beneath the persistence context. */
class JpaTransactionTest {
    private LarchDatabase db = open(LarchOptions.inMemory());
    private StoredType type;

    @AfterEach
    void close() {
        assertThat(db.verify()).isEmpty();
        db.close();
    }

    @Test
    void eachStatementSeesTheLatestCommitAndAFrozenViewStays() {
        BoundTransaction snapshot = new BoundTransaction(db.snapshot());
        for (JpaTransaction tx : List.of(JpaTransaction.begin(db), new JpaTransaction(db, snapshot, true))) {
            Keys stream = tx.reading().frozen();
            long before = count(stream, 1);

            inTransaction(other -> add(other, 1));
            assertThat(count(tx.reading(), 1)).isEqualTo(before + 1);
            add(tx, 2);
            inTransaction(other -> add(other, 1));

            assertThat(count(tx.reading(), 1)).isEqualTo(before + 2);
            assertThat(count(tx.reading(), 2)).isEqualTo(1);
            assertThat(count(stream, 1)).isEqualTo(before);
            tx.rollback();
        }
    }

    @Test
    void aReaderDoesNotWaitForAQueuedWriter() {
        db.close();
        db = open(LarchOptions.inMemory().writers(Writers.QUEUED));
        JpaTransaction reader = new JpaTransaction(db, new BoundTransaction(db.snapshot()), true);
        inTransaction(other -> add(other, 1));

        inTransaction(other -> assertThat(count(reader.reading(), 1)).isEqualTo(1));
        reader.rollback();
    }

    @Test
    void writersOfTheSameEntitiesListsAndTargetsAllCommit() throws Exception {
        List<FutureTask<?>> writers = new ArrayList<>();
        for (int seed = 0; seed < 4; seed++) {
            Random random = new Random(seed);
            FutureTask<?> writer = new FutureTask<>(() -> {
                for (int i = 0; i < 200; i++) {
                    inTransaction(tx -> {
                        Row row = row(null, "n" + random.nextLong()).set(slot("parent"), 1L);
                        writer(tx).insert(row);
                        writer(tx).link(type.attribute("list").asLink(), 2L, row.id());
                        add(tx, 1);
                    });
                }
                return true;
            });
            writers.add(writer);
            new Thread(writer).start();
        }
        for (FutureTask<?> writer : writers) {
            writer.get();
        }

        db.write(tx -> {
            assertThat(count(Keys.of(tx), 1)).isEqualTo(800);
            assertThat(Entities.of(tx).links("Node", 2L, "list")).hasSize(800).doesNotHaveDuplicates();
        });
    }

    @Test
    void theSecondOfTwoWaitsAndThenBreaksTheRule() {
        race(tx -> insert(tx, 3, "c"), tx -> insert(tx, 3, "d"), DuplicateValueException.class);
        race(tx -> insert(tx, 4, "e"), tx -> insert(tx, 5, "e"), DuplicateValueException.class);
        race(tx -> writer(tx).delete(type, 3L), tx -> link(tx, 1, 3), BrokenLinkException.class);
        race(tx -> link(tx, 1, 4), tx -> writer(tx).delete(type, 4L), BrokenLinkException.class);
    }

    @Test
    void theSecondGoesOnIfTheFirstRollsBack() throws Exception {
        JpaTransaction first = JpaTransaction.begin(db);
        insert(first, 3, "c");
        FutureTask<?> second = waiting(tx -> insert(tx, 3, "c"));

        first.rollback();
        second.get();

        db.write(tx -> assertThat(Entities.of(tx).count("Node")).isEqualTo(3));
    }

    @Test
    void aRaceWithAWriterThatTakesNoLocksBreaksTheRuleAtTheCommit() {
        lose(tx -> insert(tx, 3, "c"), all -> all.insert("Node", Map.of("id", 3L)), DuplicateValueException.class);
        lose(
                tx -> insert(tx, 4, "e"),
                all -> all.patch("Node", 3L, Map.of("name", "e")),
                DuplicateValueException.class);
        lose(tx -> writer(tx).delete(type, 2L), all -> all.link("Node", 1L, "parent", 2L), BrokenLinkException.class);
        lose(tx -> link(tx, 2, 3), all -> all.delete("Node", 3L), BrokenLinkException.class);
    }

    @Test
    void whatIsReadThroughLarchsOwnApiStaysSerializable() {
        Transaction shared = db.begin();
        JpaTransaction tx = new JpaTransaction(db, new BoundTransaction(shared), true);
        Entities.of(shared).count("Node");
        add(tx, 1);

        inTransaction(other -> insert(other, 3, "c"));

        assertThatThrownBy(tx::commit).isInstanceOf(ConflictException.class);
    }

    @Test
    void aTimeoutOfItsOwnLeavesATransactionOpenAndADeadlockEndsIt() {
        JpaTransaction holder = JpaTransaction.begin(db);
        JpaTransaction tx = JpaTransaction.begin(db);
        insert(holder, 3, "c");
        holder.lock(type, 1L);

        assertThatThrownBy(() -> tx.lock(type, 1L, Duration.ZERO))
                .isInstanceOf(LockNotAvailableException.class)
                .hasMessageContainingAll("Node 1", "still open");
        add(tx, 2);
        assertThat(tx.isRollbackOnly()).isFalse();
        assertThatThrownBy(() -> insert(tx, 4, "c"))
                .isInstanceOf(DeadlockException.class)
                .hasMessageContaining("a value of Node.name");
        assertThat(tx.isRollbackOnly()).isTrue();
        tx.rollback();
        holder.commit();
    }

    @Test
    void aHugeFlushPassesTheSizeLimitAndHoldsUpNobodyElse() {
        db.close();
        db = open(LarchOptions.inMemory().maxTransactionSize(1 << 20));

        inTransaction(tx -> {
            EntityWriter writer = writer(tx);
            for (long id = 10; id < 30_010; id++) {
                tx.lock(type, id);
                writer.insert(row(id, null).set(slot("count"), id));
            }
            inTransaction(other -> add(other, 1));
            add(tx, 1);
        });

        db.write(tx -> {
            assertThat(Entities.of(tx).count("Node")).isEqualTo(30_002);
            assertThat(count(Keys.of(tx), 1)).isEqualTo(2);
        });
    }

    @Test
    void aLargeFlushOfUniqueValuesDoesNotClashWithValuesBetweenThem() {
        db.close();
        db = open(LarchOptions.inMemory().maxTransactionSize(1 << 20));

        inTransaction(tx -> {
            for (long id = 10; id < 10_010; id += 2) {
                insert(tx, id, "n" + id);
            }
            inTransaction(other -> insert(other, 1235, "n1235"));
        });

        db.write(tx -> assertThat(Entities.of(tx).count("Node")).isEqualTo(5003));
    }

    private void race(Consumer<JpaTransaction> first, Consumer<JpaTransaction> second, Class<?> failure) {
        JpaTransaction tx = JpaTransaction.begin(db);
        first.accept(tx);
        FutureTask<?> other = waiting(second);
        tx.commit();
        assertThatThrownBy(other::get).cause().isInstanceOf(failure).hasMessageNotContaining("since");
    }

    private void lose(Consumer<JpaTransaction> loser, Consumer<Entities> winner, Class<?> failure) {
        JpaTransaction tx = JpaTransaction.begin(db);
        loser.accept(tx);
        db.write(other -> winner.accept(Entities.of(other)));
        assertThatThrownBy(tx::commit).isInstanceOf(failure).hasMessageContaining("since");
    }

    private FutureTask<?> waiting(Consumer<JpaTransaction> work) {
        FutureTask<?> task = new FutureTask<>(() -> inTransaction(work), true);
        Thread thread = new Thread(task);
        thread.start();
        await().pollInterval(Duration.ofMillis(2)).until(() -> thread.getState() == Thread.State.TIMED_WAITING);
        return task;
    }

    private void inTransaction(Consumer<JpaTransaction> work) {
        JpaTransaction tx = JpaTransaction.begin(db);
        try {
            work.accept(tx);
            tx.commit();
        } finally {
            tx.rollback();
        }
    }

    private void add(JpaTransaction tx, long id) {
        tx.lock(type, id);
        writer(tx).update(Row.of(type, id).set(slot("count"), count(tx.reading(), id) + 1));
    }

    private void insert(JpaTransaction tx, long id, String name) {
        writer(tx).insert(row(id, name));
    }

    private void link(JpaTransaction tx, long id, long parent) {
        writer(tx).update(Row.of(type, id).set(slot("parent"), parent));
    }

    private long count(Keys keys, long id) {
        return (Long) new EntityReader(keys).load(type, id).get(slot("count"));
    }

    private Row row(Long id, String name) {
        return Row.of(type, id).set(slot("name"), name);
    }

    private int slot(String attribute) {
        return type.attribute(attribute).slot();
    }

    private static EntityWriter writer(JpaTransaction tx) {
        return new EntityWriter(tx.writing());
    }

    private LarchDatabase open(LarchOptions options) {
        LarchDatabase opened = LarchDatabase.open(options);
        opened.write(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of("Node")
                            .with("name", Scalar.STRING)
                            .with("count", Scalar.LONG)
                            .with("parent", SchemaParts.onDelete(Link.toOne("Node"), DeleteRule.REFUSE))
                            .with("list", Link.toList("Node"))
                            .withIndex(IndexDefinition.on("name").asUnique()));
            Entities.of(tx).insert("Node", Map.of("count", 0L));
            Entities.of(tx).insert("Node", Map.of("count", 0L));
        });
        type = opened.read(now -> Catalog.of(Keys.of(now)).entity("Node"));
        return opened;
    }
}
