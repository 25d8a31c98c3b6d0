package dev.larchdb.jpa.internal.query;

import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import jakarta.persistence.NoResultException;
import jakarta.persistence.NonUniqueResultException;
import jakarta.persistence.Parameter;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.TemporalType;
import jakarta.persistence.TypedQuery;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query of one entity manager, with the arguments and the settings that it has been given so far. */
final class LarchQuery<X> implements TypedQuery<X> {
    private final QueryOwner owner;
    private final QueryForm form;
    private final QueryArguments arguments;
    private final QuerySettings settings;

    LarchQuery(QueryOwner owner, QueryForm form, QueryArguments arguments, QuerySettings settings) {
        this.owner = owner;
        this.form = form;
        this.arguments = arguments;
        this.settings = settings;
    }

    /** Returns what a named query keeps of this one, which is all but the arguments of its parameters. */
    QueryTemplate template() {
        return new QueryTemplate(form, arguments.signature(), arguments.held(), settings.copy());
    }

    @Override
    public List<X> getResultList() {
        return results(Integer.MAX_VALUE);
    }

    @Override
    @SuppressWarnings("unchecked") // The form was checked against X.
    public Stream<X> getResultStream() {
        QueryRun run = run(false);
        try {
            return (Stream<X>) run.stream();
        } catch (RuntimeException e) {
            throw run.reported(e);
        }
    }

    @Override
    public X getSingleResult() {
        List<X> results = atMostOne();
        if (results.isEmpty()) {
            throw new NoResultException("One result was expected, and there is none for: " + this);
        }
        return results.get(0);
    }

    @Override
    public @Nullable X getSingleResultOrNull() {
        List<X> results = atMostOne();
        return results.isEmpty() ? null : results.get(0);
    }

    @Override
    public int executeUpdate() {
        QueryRun run = run(true);
        try {
            return run.update();
        } catch (RuntimeException e) {
            throw run.reported(e);
        }
    }

    @Override
    public TypedQuery<X> setParameter(String name, @Nullable Object value) {
        arguments().set(arguments.named(name), value);
        return this;
    }

    @Override
    @Deprecated
    public TypedQuery<X> setParameter(String name, @Nullable Calendar value, TemporalType type) {
        return setParameter(name, QueryArguments.temporal(value, type));
    }

    @Override
    @Deprecated
    public TypedQuery<X> setParameter(String name, @Nullable Date value, TemporalType type) {
        return setParameter(name, QueryArguments.temporal(value, type));
    }

    @Override
    public TypedQuery<X> setParameter(int position, @Nullable Object value) {
        arguments().set(arguments.at(position), value);
        return this;
    }

    @Override
    @Deprecated
    public TypedQuery<X> setParameter(int position, @Nullable Calendar value, TemporalType type) {
        return setParameter(position, QueryArguments.temporal(value, type));
    }

    @Override
    @Deprecated
    public TypedQuery<X> setParameter(int position, @Nullable Date value, TemporalType type) {
        return setParameter(position, QueryArguments.temporal(value, type));
    }

    @Override
    public <T> TypedQuery<X> setParameter(Parameter<T> parameter, @Nullable T value) {
        arguments().set(parameter, value);
        return this;
    }

    @Override
    @Deprecated
    public TypedQuery<X> setParameter(Parameter<Calendar> parameter, @Nullable Calendar value, TemporalType type) {
        arguments().set(parameter, QueryArguments.temporal(value, type));
        return this;
    }

    @Override
    @Deprecated
    public TypedQuery<X> setParameter(Parameter<Date> parameter, @Nullable Date value, TemporalType type) {
        arguments().set(parameter, QueryArguments.temporal(value, type));
        return this;
    }

    @Override
    public Set<Parameter<?>> getParameters() {
        return arguments().parameters();
    }

    @Override
    public Parameter<?> getParameter(String name) {
        return arguments().named(name);
    }

    @Override
    public <T> Parameter<T> getParameter(String name, Class<T> type) {
        return QueryArguments.typed(getParameter(name), type);
    }

    @Override
    public @Nullable Object getParameterValue(String name) {
        return arguments.valueOf(getParameter(name));
    }

    @Override
    public Parameter<?> getParameter(int position) {
        return arguments().at(position);
    }

    @Override
    public <T> Parameter<T> getParameter(int position, Class<T> type) {
        return QueryArguments.typed(getParameter(position), type);
    }

    @Override
    public @Nullable Object getParameterValue(int position) {
        return arguments.valueOf(getParameter(position));
    }

    @SuppressWarnings("unchecked") // It was given as a T.
    @Override
    public <T> @Nullable T getParameterValue(Parameter<T> parameter) {
        return (T) arguments().valueOf(parameter);
    }

    @Override
    public boolean isBound(Parameter<?> parameter) {
        return arguments().isBound(parameter);
    }

    @Override
    public TypedQuery<X> setMaxResults(int value) {
        settings().most = notNegative(value, "The most results");
        return this;
    }

    @Override
    public int getMaxResults() {
        return settings().most;
    }

    @Override
    public TypedQuery<X> setFirstResult(int value) {
        settings().first = notNegative(value, "The first result");
        return this;
    }

    @Override
    public int getFirstResult() {
        return settings().first;
    }

    @Override
    public TypedQuery<X> setFlushMode(FlushModeType value) {
        settings().flushMode = value;
        return this;
    }

    @Override
    public FlushModeType getFlushMode() {
        return Objects.requireNonNullElseGet(settings().flushMode, owner::getFlushMode);
    }

    @Override
    public TypedQuery<X> setLockMode(LockModeType value) {
        (value == LockModeType.NONE ? settings() : ofSelect()).lockMode = value;
        return this;
    }

    @Override
    public LockModeType getLockMode() {
        return ofSelect().lockMode;
    }

    @Override
    public TypedQuery<X> setCacheRetrieveMode(CacheRetrieveMode value) {
        settings().cacheRetrieveMode = value;
        return this;
    }

    @Override
    public CacheRetrieveMode getCacheRetrieveMode() {
        return settings().cacheRetrieveMode;
    }

    @Override
    public TypedQuery<X> setCacheStoreMode(CacheStoreMode value) {
        settings().cacheStoreMode = value;
        return this;
    }

    @Override
    public CacheStoreMode getCacheStoreMode() {
        return settings().cacheStoreMode;
    }

    @Override
    public TypedQuery<X> setTimeout(@Nullable Integer value) {
        settings().timeout = value;
        return this;
    }

    @Override
    public @Nullable Integer getTimeout() {
        return settings().timeout;
    }

    @Override
    public TypedQuery<X> setHint(String name, Object value) {
        settings().hint(name, value);
        return this;
    }

    @Override
    public Map<String, Object> getHints() {
        return settings().hints();
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        if (!type.isInstance(this)) {
            throw new PersistenceException("This is a query of Larch, and no " + type.getName() + ".");
        }
        return type.cast(this);
    }

    @Override
    public String toString() {
        return form.prepared().statement.toString();
    }

    private List<X> atMostOne() {
        List<X> results = results(2);
        if (results.size() > 1) {
            throw new NonUniqueResultException("At most one result was expected, and there are several for: " + this);
        }
        return results;
    }

    @SuppressWarnings("unchecked") // The form was checked against X.
    private List<X> results(int enough) {
        QueryRun run = run(false);
        try {
            return (List<X>) run.list(enough);
        } catch (RuntimeException e) {
            throw run.reported(e);
        }
    }

    private QueryRun run(boolean modifying) {
        owner.requireOpen();
        if (modifying != form.prepared().statement.modifies()) {
            throw new IllegalStateException(
                    modifying
                            ? "This is a select, and changes nothing: " + this
                            : "This statement changes data and has no results. Run it with executeUpdate(), or mark its method @Modifying: "
                                    + this);
        }
        return new QueryRun(owner, form, settings, arguments.complete());
    }

    private QueryArguments arguments() {
        owner.requireOpen();
        return arguments;
    }

    private QuerySettings settings() {
        owner.requireOpen();
        return settings;
    }

    private QuerySettings ofSelect() {
        if (form.prepared().statement.modifies()) {
            throw new IllegalStateException("An update or a delete has no lock mode. It locks what it changes.");
        }
        return settings();
    }

    private static int notNegative(int number, String what) {
        if (number < 0) {
            throw new IllegalArgumentException(what + " cannot be negative, and " + number + " was given.");
        }
        return number;
    }
}
