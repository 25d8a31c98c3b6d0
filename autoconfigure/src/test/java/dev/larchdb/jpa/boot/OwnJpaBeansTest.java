package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import dev.larchdb.jpa.boot.clinic.Owners;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Applications that declare what Boot would. */
class OwnJpaBeansTest {
    private final ApplicationContextRunner clinic =
            Applications.around(Clinic.class).withBean(Clinic.Diary.class);

    static class ByHand {
        @Bean
        LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource dataSource) {
            LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(dataSource);
            factory.setPackagesToScan(Clinic.class.getPackageName());
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create"));
            return factory;
        }

        @Bean
        JpaTransactionManager transactionManager(EntityManagerFactory factory) {
            return new JpaTransactionManager(factory);
        }
    }

    static class WithLarchsManager {
        @Bean
        LarchTransactionManager own(LarchDatabase database) {
            return new LarchTransactionManager(database);
        }
    }

    /** Runs as early as the beans that a servlet filter needs are made. */
    static class Seeder implements BeanFactoryInitializer<ListableBeanFactory> {
        @Override
        public void initialize(ListableBeanFactory beans) {
            new TransactionTemplate(beans.getBean(PlatformTransactionManager.class))
                    .executeWithoutResult(status -> beans.getBean(Owners.class).save(Owner.named("Ann")));
        }
    }

    static class SecondUnit {
        @Bean
        LocalContainerEntityManagerFactoryBean archive(DataSource dataSource) {
            return new ByHand().entityManagerFactory(dataSource);
        }
    }

    @Test
    void aFactoryAndAJpaTransactionManagerRunOnLarch() {
        clinic.withUserConfiguration(ByHand.class).run(context -> {
            storesInLarch(context);
            assertThat(new JdbcTemplate(context.getBean(DataSource.class)).queryForList("show tables"))
                    .isEmpty();
        });
    }

    @Test
    void aLarchTransactionManagerOfAnyNameServesJpa() {
        clinic.withUserConfiguration(WithLarchsManager.class).run(OwnJpaBeansTest::storesInLarch);
    }

    @Test
    void aSecondPersistenceUnitIsRefused() {
        clinic.withUserConfiguration(ByHand.class, SecondUnit.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("entityManagerFactory, archive", "one persistence unit"));
    }

    @Test
    void aBeanMayBeginATransactionBeforeTheFactoryHasBeenMade() {
        clinic.withBean(Seeder.class)
                .run(context ->
                        assertThat(context.getBean(Owners.class).count()).isEqualTo(1));
    }

    @Test
    void anOrmXmlGivesDefaultListeners() {
        clinic.withPropertyValues("spring.jpa.mapping-resources=clinic/listeners.xml")
                .run(context -> {
                    context.getBean(Owners.class).save(Owner.named("Ann", "Rex"));

                    assertThat(context.getBean(Clinic.Diary.class).lines)
                            .containsSubsequence("new Owner", "welcome Ann")
                            .doesNotContain("new Pet");
                });
    }

    @Test
    void jpaRefusesALarchTransactionThatWouldNeverFlushIt() {
        clinic.withUserConfiguration(ByHand.class).run(context -> {
            EntityManager entities =
                    SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class));

            assertThatThrownBy(() -> new TransactionTemplate(context.getBean(LarchTransactionManager.class))
                            .executeWithoutResult(status -> entities.persist(Owner.named("Ann"))))
                    .isInstanceOf(IllegalTransactionStateException.class);
        });
    }

    private static void storesInLarch(ApplicationContext context) {
        Owners owners = context.getBean(Owners.class);
        long id = owners.save(Owner.named("Ann")).id;
        TransactionTemplate transaction =
                new TransactionTemplate(context.getBean("transactionManager", PlatformTransactionManager.class));

        transaction.executeWithoutResult(status -> owners.findById(id).orElseThrow().name = "Bob");
        transaction.setReadOnly(true);
        transaction.executeWithoutResult(status -> owners.findById(id).orElseThrow().name = "Unflushed");

        context.getBean(LarchDatabase.class)
                .write(tx -> assertThat(
                                Entities.of(tx).load("Owner", id).orElseThrow().get("name"))
                        .isEqualTo("Bob"));
    }
}
