package dev.larchdb.engine.jpql.internal;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.jpql.internal.bind.StatementBinder;
import dev.larchdb.engine.jpql.internal.block.BoundStatement;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.execute.Range;
import dev.larchdb.engine.jpql.internal.execute.RowChanges;
import dev.larchdb.engine.jpql.internal.execute.StatementRun;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.parse.StatementParser;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.StoredVocabulary;
import dev.larchdb.engine.jpql.internal.vocabulary.Vocabulary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A statement whose names and types have been checked against one schema. It is immutable and thread-safe.
 *
 * <p>A row is an array of stored values, in which an entity is its id. {@link #results()} says what to make of them. A
 * mistake in the statement or in an argument is a {@link StatementException}.
 */
public final class CompiledStatement {
    private final Excerpt text;
    private final Vocabulary vocabulary;
    private final Catalog catalog;
    private final BoundStatement bound;

    public CompiledStatement(Statement statement, Vocabulary vocabulary, Catalog catalog) {
        this.text = statement.at();
        this.vocabulary = vocabulary;
        this.catalog = catalog;
        this.bound = StatementBinder.bind(statement, vocabulary, catalog);
    }

    /** Compiles a text that uses the stored names. */
    public static CompiledStatement inStoredNames(String text, Keys keys) {
        Catalog catalog = Catalog.of(keys);
        return new CompiledStatement(StatementParser.statement(text), new StoredVocabulary(catalog), catalog);
    }

    /** Tells whether a snapshot or a transaction has the schema that this was compiled for. */
    public boolean suits(Keys keys) {
        return Catalog.of(keys) == catalog;
    }

    /** Tells whether this is an update or a delete. */
    public boolean modifies() {
        return bound.change() != null;
    }

    public List<ResultItem> results() {
        return bound.results();
    }

    /** Returns the tops of the hierarchies whose entities it reads or changes. */
    public Set<EntityTerm> entities() {
        return bound.entities();
    }

    /** Returns each use of a parameter, with the type that it has there. */
    public List<Argument> parameters() {
        return bound.arguments();
    }

    /** Selects lazily, so nothing may be written to the keys meanwhile unless they are frozen. Close the feed. */
    public Feed<@Nullable Object[]> select(Keys keys, Invocation invocation) {
        StatementRun run = start(keys, invocation, false);
        Feed<@Nullable Object[]> rows;
        try {
            rows = run.rows(invocation.range());
        } catch (RuntimeException | Error e) {
            run.close();
            throw e;
        }
        return new Feed<>() {
            @Override
            public @Nullable Object @Nullable [] next() {
                return rows.next();
            }

            @Override
            public void close() {
                try (run) {
                    rows.close();
                }
            }
        };
    }

    /** Counts the rows of a select, without regard to the invocation's range. */
    public long count(Keys keys, Invocation invocation) {
        try (StatementRun run = start(keys, invocation, false)) {
            return run.count();
        }
    }

    /** Runs an update or a delete, and counts the entities that it selected. It first waits for their locks, if it can. */
    public long modify(KeyEditor keys, Invocation invocation) {
        @Nullable Object[] arguments = arguments(keys, invocation, true);
        try (Scratch scratch = keys.scratch()) {
            return new RowChanges(keys, Objects.requireNonNull(bound.change()))
                    .apply(each -> forEachRow(start(keys, invocation, arguments), Range.ALL, each), scratch);
        }
    }

    /** Locks the entities that a select gives as results, so that a {@link #select} then reads them as they are now. */
    public void lock(KeyEditor keys, Invocation invocation) {
        @Nullable Object[] arguments = arguments(keys, invocation, false);
        Map<Integer, StoredType> entities = lockedColumns();
        keys.locking(
                true,
                found -> {
                    forEachRow(
                            start(keys, invocation, arguments),
                            invocation.range(),
                            row -> entities.forEach((column, type) -> {
                                Object id = row[column];
                                if (id != null) {
                                    found.accept(type.rowPrefix(id));
                                }
                            }));
                    return Boolean.TRUE;
                },
                unused -> {});
    }

    /** Throws unless this is a select that has an entity to {@link #lock}. */
    public void requireLockable() {
        if (modifies() || ResultItem.columns(results()).stream().noneMatch(item -> item.term() instanceof EntityTerm)) {
            throw text.mistake("A lock is taken on the entities that a select gives, and this statement gives none.");
        }
    }

    public String explain(Keys keys, Invocation invocation) {
        try (StatementRun run = start(keys, invocation, modifies())) {
            return run.explain(invocation.range());
        }
    }

    private Map<Integer, StoredType> lockedColumns() {
        requireLockable();
        Map<Integer, StoredType> types = new HashMap<>();
        for (ResultItem.Single item : ResultItem.columns(results())) {
            PathResolver resolver = item.term() instanceof EntityTerm entity ? entity.resolver(catalog) : null;
            if (resolver != null) {
                types.put(item.column(), resolver.type());
            }
        }
        return types;
    }

    private static void forEachRow(StatementRun run, Range range, Consumer<@Nullable Object[]> action) {
        try (run) {
            run.rows(range).drain(action);
        }
    }

    private StatementRun start(Keys keys, Invocation invocation, boolean modifying) {
        return start(keys, invocation, arguments(keys, invocation, modifying));
    }

    private StatementRun start(Keys keys, Invocation invocation, @Nullable Object[] arguments) {
        return new StatementRun(bound, text, new QueryContext(keys, invocation.watchdog()), arguments);
    }

    private @Nullable Object[] arguments(Keys keys, Invocation invocation, boolean modifying) {
        if (!suits(keys)) {
            throw new IllegalStateException("The schema has changed since this statement was compiled: " + text);
        } else if (modifying != modifies()) {
            throw text.mistake(
                    modifying
                            ? "This is a select, and changes nothing."
                            : "This statement changes data, and selects nothing.");
        }
        List<Argument> uses = bound.arguments();
        @Nullable Object[] arguments = new Object[uses.size()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] =
                    uses.get(i).convert(invocation.arguments().apply(uses.get(i).parameter()), vocabulary);
        }
        return arguments;
    }
}
