package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.template.jpql.internal.JpqlStatement;
import dev.larchdb.data.template.jpql.internal.result.RowContext;
import dev.larchdb.data.template.jpql.internal.result.RowMapper;
import dev.larchdb.data.template.jpql.internal.terms.ClassTerm;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.CompiledStatement;
import dev.larchdb.engine.jpql.internal.Invocation;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.expression.Argument;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.error.ConstraintException;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.QueryTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.projection.SpelAwareProxyProjectionFactory;

/** One execution of a query. */
final class QueryRun {
    private static final Set<LockModeType> PESSIMISTIC = Set.of(
            LockModeType.PESSIMISTIC_READ, LockModeType.PESSIMISTIC_WRITE, LockModeType.PESSIMISTIC_FORCE_INCREMENT);

    private static final ProjectionFactory PROXIES = new SpelAwareProxyProjectionFactory();

    private final QueryOwner owner;
    private final PersistenceContext context;
    private final QueryForm form;
    private final PreparedQuery prepared;
    private final QuerySettings settings;

    private final Invocation invocation;

    /** When the timeout began to run. What a stream's consumer does between two rows does not count. */
    private long started;

    QueryRun(QueryOwner owner, QueryForm form, QuerySettings settings, Function<String, @Nullable Object> arguments) {
        this.owner = owner;
        this.context = owner.context();
        this.form = form;
        this.prepared = form.prepared();
        this.settings = settings;

        this.invocation =
                new Invocation(arguments, settings.range(), watchdog(prepared.statement.watchdog(), settings.timeout));
    }

    /** Returns the results, and stops reading once it has enough. */
    List<@Nullable Object> list(int enough) {
        beforeSelect();
        return context.read(session -> {
            JpqlStatement.Compiled compiled = prepared.statement.compiledFor(session.keys());

            List<@Nullable Object[]> rows = new ArrayList<>();
            try (Feed<@Nullable Object[]> feed = compiled.statement().select(session.keys(), invocation)) {
                for (@Nullable Object[] row = feed.next();
                        row != null;
                        row = rows.size() < enough ? feed.next() : null) {
                    rows.add(row);
                }
            }
            Set<List<Object>> unknown = unknown(rows);
            List<@Nullable Object> results =
                    prepared.statement.mapper(compiled, form.mapped()).readAll(rows, new RowContext(session, PROXIES));
            if (needsMore()) {
                rows.forEach(row -> complete(row, unknown));
            }
            if (form.tuple() != null) {
                results.replaceAll(form::finished);
            }
            return results;
        });
    }

    /** The rows are those of the moment at which the stream is opened, and each entity is loaded when its turn comes. */
    Stream<@Nullable Object> stream() {

        beforeSelect();
        return owner.stream(keys -> {
            JpqlStatement.Compiled compiled = prepared.statement.compiledFor(keys);
            RowMapper mapper = prepared.statement.mapper(compiled, form.mapped());
            Feed<@Nullable Object[]> rows = compiled.statement().select(keys, invocation);
            Spliterator<@Nullable Object> each =
                    new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
                        @Override
                        public boolean tryAdvance(Consumer<? super @Nullable Object> action) {
                            List<@Nullable Object> next = next(rows, mapper);
                            next.forEach(action);
                            return !next.isEmpty();
                        }
                    };
            return StreamSupport.stream(each, false).onClose(rows::close);
        });
    }

    int update() {
        JpaTransaction transaction = context.requireTransaction("An update or a delete");
        flush();
        KeyEditor keys = transaction.writing();
        long count = keys.atomically(
                () -> prepared.statement.compiledFor(keys).statement().modify(keys, invocation));
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    /** Returns what a program is told of a failure: that its arguments are wrong, or else that the data do not allow the statement. */
    RuntimeException reported(RuntimeException cause) {
        if (!(cause instanceof StatementException)) {
            return owner.failure(cause);
        }
        Argument refused = prepared.refusing(invocation.arguments());
        if (refused == null) {
            return owner.failure(new ConstraintException(String.valueOf(cause.getMessage()), cause));
        }
        return refused.term() instanceof ClassTerm ? new IllegalStateException(cause.getMessage(), cause) : cause;
    }

    /** Returns the next result whose entities have not been deleted meanwhile, or nothing at the end. */
    private List<@Nullable Object> next(Feed<@Nullable Object[]> rows, RowMapper mapper) {
        try {
            started = settings.timeout == null ? 0 : System.nanoTime();
            List<@Nullable Object> next = List.of();
            while (next.isEmpty()) {
                @Nullable Object[] row = rows.next();
                if (row == null) {
                    break;
                }
                next = context.read(session -> {
                    Set<List<Object>> unknown = unknown(Collections.singletonList(row));
                    RowContext loading = new RowContext(session, PROXIES);
                    if (!mapper.isCurrent(row, loading)) {
                        return List.of();
                    }
                    Object result = mapper.read(row, loading);
                    complete(row, unknown);
                    return Collections.singletonList(form.finished(result));
                });
            }
            return next;
        } catch (RuntimeException e) {
            throw reported(e);
        }
    }

    private void beforeSelect() {
        JpaTransaction transaction =
                settings.lockMode == LockModeType.NONE ? null : context.requireTransaction("A query with a lock mode");
        flush();
        if (transaction != null && PESSIMISTIC.contains(settings.lockMode)) {
            lock(transaction);
        }
    }

    private void lock(JpaTransaction transaction) {
        KeyEditor keys = transaction.writing();
        CompiledStatement locking = prepared.locking().compiledFor(keys).statement();
        Duration timeout = settings.lockTimeout;
        if (timeout == null) {
            locking.lock(keys, invocation);
            return;
        }
        try {
            transaction.withLockTimeout(timeout, () -> {
                locking.lock(keys, invocation);
                return true;
            });
        } catch (LockNotAvailableException e) {
            throw new LockTimeoutException(e.getMessage(), e);
        }
    }

    private void flush() {
        if (Objects.requireNonNullElseGet(settings.flushMode, owner::getFlushMode) == FlushModeType.AUTO) {
            owner.flushBefore(prepared.hierarchies);
        }
    }

    private boolean needsMore() {
        return settings.readOnly
                || context.mappings.hasEagerCollections()
                || settings.lockMode != LockModeType.NONE
                || settings.graph != null
                || !prepared.fetches.isEmpty();
    }

    /** For a read-only query, returns the column and the id of each entity that is not managed yet. */
    private Set<List<Object>> unknown(List<@Nullable Object[]> rows) {
        if (!settings.readOnly) {
            return Set.of();
        }
        Set<List<Object>> unknown = new HashSet<>();
        for (ResultItem.Single column : prepared.entities) {
            for (@Nullable Object[] row : rows) {
                Object id = row[column.column()];
                if (id != null && context.known(((ClassTerm) column.term()).model(), id) == null) {
                    unknown.add(List.of(column.column(), id));
                }
            }
        }
        return unknown;
    }

    /** Gives the entities of a row their lock mode, and loads what is eager or what a graph or a fetch join asks for. */
    private void complete(@Nullable Object[] row, Set<List<Object>> unknown) {
        if (!needsMore()) {
            return;
        }
        for (ResultItem.Single column : prepared.entities) {
            Object id = row[column.column()];
            Object entity = id == null ? null : context.known(((ClassTerm) column.term()).model(), id);
            if (id == null || entity == null) {
                continue;
            }
            context.fetchEager(entity);
            if (settings.readOnly && unknown.contains(List.of(column.column(), id))) {
                Objects.requireNonNull(context.entities.of(entity)).readOnly = true;
            }
            if (settings.lockMode != LockModeType.NONE) {
                owner.locked(entity, settings.lockMode);
            }
            if (settings.graph != null) {
                owner.fetch(
                        entity,
                        settings.graph instanceof EntityGraph<?> given
                                ? given
                                : owner.getEntityGraph(settings.graph.toString()));
            }
            for (FetchJoin fetch : prepared.fetches) {
                if (prepared.results.get(fetch.item()).equals(column)) {
                    owner.fetch(entity, fetch.path());
                }
            }
        }
    }

    private Runnable watchdog(Runnable ofTransaction, @Nullable Integer millis) {
        if (millis == null || millis <= 0) {
            return ofTransaction;
        }
        started = System.nanoTime();
        return () -> {
            if (System.nanoTime() - started > TimeUnit.MILLISECONDS.toNanos(millis)) {
                throw new QueryTimeoutException("The query was stopped after its timeout of " + millis + " ms.");
            }
            ofTransaction.run();
        };
    }
}
