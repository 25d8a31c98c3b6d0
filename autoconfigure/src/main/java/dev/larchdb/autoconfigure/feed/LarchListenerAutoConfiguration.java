package dev.larchdb.autoconfigure.feed;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.data.feed.EntityChangeListener;
import dev.larchdb.data.feed.internal.Listeners;
import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Runs the {@link EntityChangeListener} beans, if there are any. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnBean(value = EntityChangeListener.class, search = SearchStrategy.CURRENT)
public final class LarchListenerAutoConfiguration {

    LarchListenerAutoConfiguration() {}

    @Bean
    Listeners larchListeners(LarchTemplate template, ListableBeanFactory beans) {
        // The application's manager brings the JPA provider's persistence context to each transaction.
        LarchTransactionManager transactions = beans.getBeanProvider(LarchTransactionManager.class).stream()
                .filter(manager -> manager.getResourceFactory() == template.getDatabase())
                .findFirst()
                .orElseGet(() -> new LarchTransactionManager(template.getDatabase()));
        return new Listeners(
                template,
                transactions,
                beans.getBeanProvider(ForeignEntities.class).getIfAvailable(),
                () -> listenersOf(beans));
    }

    private static List<EntityChangeListener<?>> listenersOf(ListableBeanFactory beans) {
        return beans.getBeansOfType(EntityChangeListener.class).values().stream()
                .<EntityChangeListener<?>>map(listener -> listener)
                .toList();
    }

    /** Adds the gauges of each listener. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class Metrics {
        @Bean
        MeterBinder larchListenerMeters(ObjectProvider<Listeners> listeners, ListableBeanFactory beans) {
            return registry -> listenersOf(beans).stream()
                    .map(EntityChangeListener::name)
                    .forEach(name -> {
                        Gauge.builder(
                                        "larch.listener.lag",
                                        () -> listeners.getObject().lag(name))
                                .description("Commits that a listener has yet to read")
                                .tag("name", name)
                                .register(registry);
                        Gauge.builder(
                                        "larch.listener.failures",
                                        () -> listeners.getObject().failures(name))
                                .description("Attempts in a row that a listener has failed")
                                .tag("name", name)
                                .register(registry);
                    });
        }
    }
}
