package dev.larchdb.data.jpql;

import static dev.larchdb.data.jpql.Hardware.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.jpql.Hardware.Maker;
import dev.larchdb.data.jpql.Hardware.Product;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.config.EnableLarchRepositories;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.repository.NoRepositoryBean;

/** Repositories as they are written for Spring Data JPA, with only their imports changed. */
class MovedFromJpaTest {
    @NoRepositoryBean
    interface Retiring<T extends Product> extends LarchRepository<T, Long> {
        @Override
        @Query(value = "select e from #{#entityName} e where e.id = ?1 and e.status <> RETIRED", nativeQuery = false)
        Optional<T> findById(Long id);

        @Override
        @Modifying(clearAutomatically = true, flushAutomatically = true)
        @Query("update #{#entityName} e set e.status = RETIRED where e.id = ?1")
        void deleteById(Long id);
    }

    interface Products extends Retiring<Product> {
        @Query("select p.maker from Product p order by p.id")
        Page<Maker> makers(Pageable page);

        @Query("select maker from Product order by id")
        Slice<Maker> someMakers(Pageable page);
    }

    interface Cached extends LarchRepository<Product, Long> {
        @Query("from Product p where p.name = :name")
        List<Product> named(String name, String cacheKey);
    }

    interface Filed extends LarchRepository<Product, Long> {
        List<Product> plenty();
    }

    @EnableLarchRepositories(
            namedQueriesLocation = "classpath:dev/larchdb/data/jpql/moved-queries.properties",
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Filed.class))
    static class OtherFile {}

    private final Hardware shop = new Hardware();
    private final LarchRepositoryFactory factory = new LarchRepositoryFactory(shop.template);

    @AfterEach
    void close() {
        shop.close();
    }

    @Test
    void aGenericBaseReplacesInheritedMethodsByStatements() {
        Products products = factory.getRepository(Products.class);

        products.deleteById(shop.nut.id);

        assertThat(products.findById(shop.nut.id)).isEmpty();
        assertThat(products.findById(shop.anvil.id)).isPresent();
        assertThat(products.count()).isEqualTo(5);
    }

    @Test
    void anObjectFromBeforeAnUpdateIsStale() {
        shop.template.jpql("update Product set stock = 1").update();
        shop.template.jpql("update Maker set name = 'Merged'").update();

        assertThatThrownBy(() -> shop.template.save(shop.nut)).isInstanceOf(OptimisticLockingFailureException.class);
        shop.template.save(shop.bolt);
        assertThat(shop.template.jpql("select name from Maker order by id").list())
                .containsExactly("Merged", "Bolt", "Merged");
    }

    @Test
    void aSelectedLinkThatRepeatsItsTargetEndsNoPagingEarly() {
        Products products = factory.getRepository(Products.class);

        Page<Maker> first = products.makers(PageRequest.of(0, 2));

        assertThat(first).map(Maker::getName).containsExactly("Acme");
        assertThat(first.getTotalElements()).isEqualTo(4);
        assertThat(products.makers(first.nextPageable())).map(Maker::getName).containsExactly("Bolt");
        assertThat(products.someMakers(PageRequest.of(0, 2)).hasNext()).isTrue();
        assertThat(products.someMakers(PageRequest.of(1, 2)).hasNext()).isFalse();
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aSelectThatLeavesAParameterUnusedRunsWithAWarning(CapturedOutput output) {
        assertThat(names(factory.getRepository(Cached.class).named("nut", "any")))
                .containsExactly("nut");
        assertThat(output).contains("Cached.named: The statement does not use the parameter cacheKey.");
    }

    @Test
    void namedQueriesAreReadFromTheFileThatIsNamed() {
        try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
            context.getBeanFactory().registerSingleton("template", shop.template);
            context.register(OtherFile.class);
            context.refresh();

            assertThat(names(context.getBean(Filed.class).plenty())).containsExactly("nut");
        }
    }
}
