package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.template.jpql.internal.JpqlStatement;
import dev.larchdb.data.template.jpql.internal.result.RowContext;
import dev.larchdb.data.template.jpql.internal.result.RowMapper;
import dev.larchdb.data.template.jpql.internal.terms.ClassTerm;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.Invocation;
import dev.larchdb.engine.jpql.internal.block.ResultItem;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.QueryTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
    private final QueryForm form;
    private final PreparedQuery prepared;
    private final QuerySettings settings;

    private final Invocation invocation;

    QueryRun(QueryOwner owner, QueryForm form, QuerySettings settings, Function<String, @Nullable Object> arguments) {
        this.owner = owner;
        this.form = form;
        this.prepared = form.prepared();
        this.settings = settings;

        this.invocation =
                new Invocation(arguments, settings.range(), watchdog(prepared.statement.watchdog(), settings.timeout));
    }

    /** Returns the results, and stops reading once it has enough. */
    List<@Nullable Object> list(int enough) {
        beforeSelect();
        return owner.read(session -> {
            JpqlStatement.Compiled compiled = prepared.statement.compiledFor(session.keys());
            if (form.counts()) {
                return new ArrayList<>(List.of(compiled.statement().count(session.keys(), invocation)));
            }
            List<@Nullable Object[]> rows = new ArrayList<>();
            try (Feed<@Nullable Object[]> feed = compiled.statement().select(session.keys(), invocation)) {
                for (@Nullable Object[] row = feed.next();
                        row != null;
                        row = rows.size() < enough ? feed.next() : null) {
                    rows.add(row);
                }
            }
            List<@Nullable Object> results =
                    prepared.statement.mapper(compiled, form.mapped()).readAll(rows, new RowContext(session, PROXIES));
            if (needsMore()) {
                rows.forEach(row -> complete(row, session));
            }
            if (form.tuple() != null) {
                results.replaceAll(form::finished);
            }
            return results;
        });
    }

    /** The rows are those of the moment at which the stream is opened, and each entity is loaded when its turn comes. */
    Stream<@Nullable Object> stream() {
        if (form.counts()) {
            return list(1).stream();
        }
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
        JpaTransaction transaction = owner.requireTransaction("An update or a delete");
        flush();
        KeyEditor keys = transaction.writing();
        long count = keys.atomically(
                () -> prepared.statement.compiledFor(keys).statement().modify(keys, invocation));
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    /** Returns what a program is told of a failure while its statement ran. */
    static RuntimeException reported(RuntimeException cause, QueryOwner owner) {
        return owner.failure(
                cause instanceof StatementException ? new PersistenceException(cause.getMessage(), cause) : cause);
    }

    /** Returns the next result whose entities have not been deleted meanwhile, or nothing at the end. */
    private List<@Nullable Object> next(Feed<@Nullable Object[]> rows, RowMapper mapper) {
        try {
            List<@Nullable Object> next = List.of();
            while (next.isEmpty()) {
                @Nullable Object[] row = rows.next();
                if (row == null) {
                    break;
                }
                next = owner.read(session -> {
                    RowContext context = new RowContext(session, PROXIES);
                    if (!mapper.isCurrent(row, context)) {
                        return List.of();
                    }
                    Object result = mapper.read(row, context);
                    complete(row, session);
                    return Collections.singletonList(form.finished(result));
                });
            }
            return next;
        } catch (RuntimeException e) {
            throw reported(e, owner);
        }
    }

    private void beforeSelect() {
        JpaTransaction transaction =
                settings.lockMode == LockModeType.NONE ? null : owner.requireTransaction("A query with a lock mode");
        flush();
        if (transaction != null && PESSIMISTIC.contains(settings.lockMode)) {
            Supplier<Boolean> lock = () -> {
                KeyEditor keys = transaction.writing();
                prepared.locking().compiledFor(keys).statement().lock(keys, invocation);
                return true;
            };
            Duration timeout = settings.lockTimeout;
            boolean unused = timeout == null ? lock.get() : transaction.withLockTimeout(timeout, lock);
        }
    }

    private void flush() {
        if (Objects.requireNonNullElseGet(settings.flushMode, owner::getFlushMode) == FlushModeType.AUTO) {
            owner.flushBefore(prepared.hierarchies);
        }
    }

    private boolean needsMore() {
        return settings.lockMode != LockModeType.NONE || settings.graph != null || !prepared.fetches.isEmpty();
    }

    /** Gives the entities of a row their lock mode, and loads what a graph or a fetch join asks for. */
    private void complete(@Nullable Object[] row, EntitySession session) {
        if (!needsMore()) {
            return;
        }
        for (ResultItem.Single column : prepared.entities) {
            Object id = row[column.column()];
            Object entity = id == null ? null : session.loader().entity(((ClassTerm) column.term()).model(), id);
            if (entity == null) {
                continue;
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

    private static Runnable watchdog(Runnable ofTransaction, @Nullable Integer millis) {
        if (millis == null || millis <= 0) {
            return ofTransaction;
        }
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        return () -> {
            if (System.nanoTime() - deadline > 0) {
                throw new QueryTimeoutException("The query was stopped after its timeout of " + millis + " ms.");
            }
            ofTransaction.run();
        };
    }
}
