package dev.larchdb.data.feed.internal;

import dev.larchdb.data.feed.EntityChangeListener;
import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entity;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.ResolvableType;

/** The listeners of one application. They get their positions when the beans are ready, and run while the context does. */
public final class Listeners implements SmartInitializingSingleton, SmartLifecycle {

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** Just before the web server's, so that what a listener sends through is running and no request outlasts it. */
    private static final int PHASE = SmartLifecycle.DEFAULT_PHASE - 4096;

    private final LarchTemplate template;
    private final LarchTransactionManager transactions;
    private final @Nullable ForeignEntities foreign;
    private final Supplier<List<EntityChangeListener<?>>> beans;
    private final Map<String, ListenerRun<?>> runs = new ConcurrentSkipListMap<>();
    private volatile boolean running;

    public Listeners(
            LarchTemplate template,
            LarchTransactionManager transactions,
            @Nullable ForeignEntities foreign,
            Supplier<List<EntityChangeListener<?>>> beans) {
        this.template = template;
        this.transactions = transactions;
        this.foreign = foreign;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (template.getDatabase().options().readOnly()) {
            LogFactory.getLog(EntityChangeListener.class)
                    .info("No listener runs here, because the database is read-only.");
            return;
        }
        Templates.migrate(template);
        for (EntityChangeListener<?> listener : beans.get()) {
            ListenerRun<?> run = runOf(listener);
            if (runs.put(run.name, run) != null) {
                throw new IllegalStateException(
                        "Two listeners are named \"" + run.name + "\", and would share one position. Give "
                                + classOf(listener).getName() + " another name.");
            }
        }
        runs.values().forEach(ListenerRun::register);
    }

    @Override
    public void start() {
        running = true;
        runs.values().forEach(ListenerRun::start);
    }

    @Override
    public void stop() {
        running = false;
        runs.values().forEach(ListenerRun::askToStop);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            for (ListenerRun<?> run : runs.values()) {
                run.awaitStop(deadline);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    /** Returns by how many commits a listener is behind, or 0 if it does not run here. */
    public long lag(String name) {
        ListenerRun<?> run = runs.get(name);
        return run == null ? 0 : run.lag();
    }

    /** Returns how many attempts in a row of a listener have failed here. */
    public int failures(String name) {
        ListenerRun<?> run = runs.get(name);
        return run == null ? 0 : run.failures();
    }

    @SuppressWarnings("unchecked")
    private <T> ListenerRun<T> runOf(EntityChangeListener<T> listener) {
        Class<?> type = ResolvableType.forClass(EntityChangeListener.class, classOf(listener))
                .resolveGeneric(0);
        if (type == null || type == Object.class) {
            throw new IllegalStateException(
                    classOf(listener).getName() + " does not say which entities it listens to. Let it"
                            + " implement EntityChangeListener<Invoice>, or for all types EntityChangeListener<"
                            + Entity.class.getName() + ">.");
        }
        LarchDatabase database = template.getDatabase();
        EventSource<?> events = type == Entity.class ? new StoredEvents(database.history()) : eventsOf(type);
        return new ListenerRun<>(transactions, listener, (EventSource<T>) events);
    }

    private <T> EventSource<T> eventsOf(Class<T> type) {
        return foreign != null && foreign.sessions().knows(type)
                ? new MappedEvents<>(foreign.sessions(), foreign, type)
                : new MappedEvents<>(Templates.sessionsOf(template), null, type);
    }

    private static Class<?> classOf(Object listener) {
        return AopProxyUtils.ultimateTargetClass(listener);
    }
}
