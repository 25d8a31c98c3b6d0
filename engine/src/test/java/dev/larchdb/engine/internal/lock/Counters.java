package dev.larchdb.engine.internal.lock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.query.Update;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.Invocation;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A few counters to fight over, and the ways to read and change one. */
final class Counters {
    static final TransactionOptions TURN = TransactionOptions.defaults().queued(true);
    static final int COUNT = 6;

    private Counters() {}

    static LarchDatabase fill(LarchDatabase db) {
        Schema.apply(
                db,
                List.of(
                        EntityDefinition.of("Counter")
                                .with("n", Scalar.LONG)
                                .with("name", Scalar.STRING)
                                .with("notes", Link.toList("Note"))
                                .withIndex(IndexDefinition.on("name")),
                        EntityDefinition.of("Note")),
                Schema.UndeclaredIndexes.KEEP);
        db.write(tx -> {
            for (long id = 1; id <= COUNT; id++) {
                Entities.of(tx).insert("Counter", Map.of("id", id, "n", 0L, "name", "c" + id));
            }
        });
        return db;
    }

    static Query byId(long id) {
        return Query.from("Counter").where(Criteria.where(Query.ID).is(id));
    }

    static long read(ItemSpace space, long id) {
        return (Long) Entities.of(space).load("Counter", id).orElseThrow().get("n");
    }

    static long latest(LarchDatabase db, long id) {
        return db.read(snapshot -> read(snapshot, id));
    }

    static long lock(Transaction tx, long id) {
        return (Long) byId(id).locked().select(tx, List.of("n")).get(0).get(0);
    }

    static void set(Transaction tx, long id, long value) {
        Entities.of(tx).patch("Counter", id, Map.of("n", value));
    }

    static void add(Transaction tx, long id, long amount) {
        assertThat(byId(id).update(tx, List.of(Update.add("n", amount)))).isOne();
    }

    static long modify(Transaction tx, String jpql) {
        return CompiledStatement.inStoredNames(jpql, Keys.of(tx))
                .modify(KeyEditor.of(tx), new Invocation(name -> null));
    }

    /** Runs work in one transaction, which is not tried again. */
    static void once(LarchDatabase db, TransactionOptions how, Consumer<Transaction> work) {
        try (Transaction tx = db.begin(how)) {
            work.accept(tx);
            tx.commit();
        }
    }

    static void once(LarchDatabase db, Consumer<Transaction> work) {
        once(db, TransactionOptions.defaults(), work);
    }
}
