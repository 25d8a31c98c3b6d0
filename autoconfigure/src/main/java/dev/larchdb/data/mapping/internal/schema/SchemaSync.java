package dev.larchdb.data.mapping.internal.schema;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.Indexes;
import dev.larchdb.data.mapping.internal.model.MappingReader;
import dev.larchdb.data.mapping.internal.model.Models;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.Schema.UndeclaredIndexes;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Keys;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.data.mapping.MappingException;

/**
 * Keeps the stored schema up to date with the classes: with all of them at start-up, and with one that is met later
 * when it is met. Inside a transaction that is part of the transaction, which could not see another's change.
 */
public final class SchemaSync {
    private final DatabaseAccess access;
    private final Models models;
    private final Consumer<List<Class<?>>> warnings;

    /** The classes that the stored schema is known to hold. */
    private final Map<Class<?>, EntityModel<?>> synced = new ConcurrentHashMap<>();

    /** For a class that has only been defined inside transactions: the schema that last came of that. */
    private final Map<EntityModel<?>, Catalog> definedIn = new ConcurrentHashMap<>();

    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    private volatile UndeclaredIndexes undeclared;
    private volatile boolean begun;
    private volatile boolean migrating;
    private volatile boolean postponed;

    /** The supplier tells whether saves are validated. */
    public SchemaSync(DatabaseAccess access, Models models, BooleanSupplier validated) {
        this.access = access;
        this.models = models;
        this.warnings = models.reader().warnings(validated);
        keepUnknownIndexes(access.database().options().isShared());
    }

    public void keepUnknownIndexes(boolean keep) {
        undeclared = keep ? UndeclaredIndexes.KEEP : UndeclaredIndexes.DROP;
    }

    /** Tells whether a start or the use of a class has come first, so that it is too late for settings. */
    public boolean hasBegun() {
        return begun;
    }

    /** Checks every known class, runs the migrations, and brings the schema up to date. */
    public void start(Runnable migrations) {
        begun = true;
        List<EntityModel<?>> all = models.all();
        warnOf(all);
        // Migrations may have to make room for a unique index, so indexes wait until they have run.
        migrating = true;
        try {
            migrations.run();
        } finally {
            migrating = false;
        }
        apply(all);
        for (Runnable check = waiting.poll(); check != null; check = waiting.poll()) {
            check.run();
        }
    }

    /**
     * Checks every known class now, and leaves the rest of {@link #start} to the first use of any data. Until then
     * repositories can be made, so the migrations may depend on them.
     */
    public void startAtFirstUse(Supplier<Runnable> migrations) {
        begun = true;
        models.all();
        postponed = true;
        access.beforeUse(new PostponedStart(access, migrations, found -> {
            postponed = false;
            start(found);
        }));
    }

    /** Runs a check that needs the stored schema: now, or when a postponed start has brought that up to date. */
    public void onceStarted(Runnable check) {
        if (postponed || migrating) {
            waiting.add(check);
        } else {
            check.run();
        }
    }

    /** Returns the model of a class, which the stored schema then holds. Call it before opening a read. */
    @SuppressWarnings("unchecked")
    public <T> EntityModel<T> model(Class<T> type) {
        EntityModel<T> model = (EntityModel<T>) synced.get(type);
        if (model == null) {
            model = models.of(type);
            require(model);
        }
        return model;
    }

    /** Returns the model of a class and leaves the stored schema as it is, so it may be called during a read. */
    public <T> EntityModel<T> modelAsItIs(Class<T> type) {
        return models.of(type);
    }

    public MappingReader reader() {
        return models.reader();
    }

    /** Tells whether a class has been met. */
    public boolean knows(Class<?> type) {
        return models.knows(type);
    }

    private void require(EntityModel<?> model) {
        begun = true;
        if (postponed) {
            return;
        }
        if (access.current() instanceof Transaction transaction) {
            if (definedIn.get(model) != Catalog.of(Keys.of(transaction))) {
                define(model, transaction);
            }
        } else {
            apply(List.of(model));
        }
    }

    /** Adds a class to the schema within a transaction. */
    public void define(EntityModel<?> model, Transaction transaction) {
        List<EntityDefinition> definitions = definitions(Models.reachableFrom(List.of(model)));
        refusingMismatch(() -> Schema.of(transaction).define(definitions.toArray(EntityDefinition[]::new)));
        definedIn.put(model, Catalog.of(Keys.of(transaction)));
    }

    private void apply(List<EntityModel<?>> wanted) {
        Set<EntityModel<?>> reached = Models.reachableFrom(wanted);
        refusingMismatch(() ->
                Schema.apply(access.database(), definitions(reached), migrating ? UndeclaredIndexes.KEEP : undeclared));
        if (!migrating) {
            Catalog catalog = DatabaseAccess.translating(() -> access.database().read(now -> Catalog.of(Keys.of(now))));
            reached.forEach(model -> Indexes.checkAgainst(catalog, model));
        }
        for (EntityModel<?> model : reached) {
            synced.put(model.type(), model);
            definedIn.remove(model);
        }
    }

    private List<EntityDefinition> definitions(Set<EntityModel<?>> reached) {
        warnOf(reached);
        return reached.stream().map(model -> Definitions.of(model, !migrating)).toList();
    }

    private void warnOf(Collection<EntityModel<?>> some) {
        warnings.accept(some.stream().<Class<?>>map(EntityModel::type).toList());
    }

    private static void refusingMismatch(Runnable change) {
        DatabaseAccess.translating(() -> {
            try {
                change.run();
                return true;
            } catch (SchemaException e) {
                throw new MappingException(String.valueOf(e.getMessage()), e);
            }
        });
    }
}
