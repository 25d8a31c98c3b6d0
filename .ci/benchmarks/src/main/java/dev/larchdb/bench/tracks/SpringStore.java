package dev.larchdb.bench.tracks;

import java.util.Map;
import java.util.function.ToLongFunction;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A store in an application context of its own. */
public abstract class SpringStore implements TrackStore {
    final TransactionTemplate reading;
    final TransactionTemplate writing;
    private final ConfigurableApplicationContext context;

    SpringStore(ConfigurableApplicationContext context) {
        this.context = context;
        writing = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
        reading = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
        reading.setReadOnly(true);
    }

    public static ConfigurableApplicationContext start(Class<?> setup, Map<String, Object> properties) {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.getBeanFactory().setConversionService(ApplicationConversionService.getSharedInstance());
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("bench", properties));
        context.register(setup);
        context.refresh();
        return context;
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    static <T> long sum(Iterable<T> found, ToLongFunction<T> digest) {
        long sum = 0;
        for (T one : found) {
            sum += digest.applyAsLong(one);
        }
        return sum;
    }

    @Override
    public void close() {
        context.close();
    }
}
