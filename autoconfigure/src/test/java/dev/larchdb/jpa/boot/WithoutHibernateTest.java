package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import dev.larchdb.jpa.boot.clinic.Owners;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.data.jpa.repository.query.DeclaredQuery;
import org.springframework.data.jpa.repository.query.QueryEnhancerFactories;

/** Spring Data picks its query parser once, by its own class loader, so this application has a loader to itself. */
class WithoutHibernateTest {
    private static final String GONE =
            "(hibernate-core|hibernate-models|h2|spring-(boot-)?data-jdbc|spring-data-relational)-\\d.*";

    public static final class Run implements Callable<List<Object>> {
        @Override
        public List<Object> call() {
            SpringApplication application = new SpringApplication(Clinic.class);
            application.setWebApplicationType(WebApplicationType.NONE);
            application.setRegisterShutdownHook(false);
            try (ConfigurableApplicationContext context =
                    application.run("--" + Clinic.ALL_OF_BOOT, "--larch.jpa.enabled=true", "--larch.storage=memory")) {
                Owners owners = context.getBean(Owners.class);
                owners.saveAll(List.of(Owner.named("Ann", "Rex"), Owner.named("Bob", "Felix", "Alex")));
                Page<Owner> page =
                        owners.withPet("x", PageRequest.of(0, 1, Sort.by("name").descending()));
                return List.of(
                        QueryEnhancerFactories.jpql()
                                .create(DeclaredQuery.jpqlQuery("select o from Owner o"))
                                .getClass()
                                .getSimpleName(),
                        context.getBeanNamesForType(DataSource.class).length,
                        page.getTotalElements(),
                        page.getContent().get(0).name,
                        owners.findByName("Ann").get(0).created != null);
            }
        }
    }

    @Test
    void runsWithoutHibernateH2OrADataSource() throws Exception {
        List<URL> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!new File(entry).getName().matches(GONE)) {
                jars.add(new File(entry).toURI().toURL());
            }
        }
        try (URLClassLoader loader =
                new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            FutureTask<?> run = new FutureTask<>((Callable<?>)
                    loader.loadClass(Run.class.getName()).getConstructor().newInstance());
            Thread thread = new Thread(run);
            thread.setContextClassLoader(loader);
            thread.start();

            assertThat(run.get()).isEqualTo(List.of("JpqlQueryParser", 0, 2L, "Bob", true));
        }
    }
}
