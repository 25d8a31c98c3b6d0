package dev.larchdb.data.jpql;

import static dev.larchdb.data.jpql.Hardware.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.jpql.Hardware.Product;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.config.EnableLarchRepositories;
import dev.larchdb.data.transaction.LarchTransactionManager;
import jakarta.persistence.NamedQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.env.MapPropertySource;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.spel.spi.EvaluationContextExtension;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionTemplate;

/** Declared queries among the beans, the properties and the transactions of an application. */
class DeclaredQueryContextTest {
    interface Catalogue extends LarchRepository<Product, Long> {
        List<Product> findHardwareByName(String name);

        @Query(name = "Product.soldOut")
        List<Product> gone();

        @Query
        Page<Product> pagedByName(Pageable page);

        @Query("select p.name from Product p where p.name in (:${shop.best}, :#{@favourite}, :#{wish})")
        List<String> wanted();

        @Query(
                "select count(*) from Product a, Product b, Product c, Product d where a.stock + b.stock + c.stock + d.stock < 0")
        long endless();

        @Query("from Product")
        Stream<Product> all();

        @Modifying
        @Query("update Product set stock = 0")
        long sellAll();

        @Override
        Catalogue asOf(long commit);
    }

    @Entity
    @NamedQuery(name = "Memo.findByText", query = "from Memo where text like :text%")
    @NamedQuery(name = "Memo.other", query = "from Memo")
    record Memo(@Id Long id, String text) {}

    interface Memos extends LarchRepository<Memo, Long> {
        List<Memo> findByText(String text);
    }

    @EnableLarchRepositories(
            considerNestedRepositories = true,
            includeFilters =
                    @ComponentScan.Filter(
                            type = FilterType.ASSIGNABLE_TYPE,
                            classes = {Catalogue.class, Memos.class}))
    static class Repositories {}

    static class Wishes implements EvaluationContextExtension {
        @Override
        public String getExtensionId() {
            return "wishes";
        }

        @Override
        public Map<String, Object> getProperties() {
            return Map.of("wish", "tools");
        }
    }

    private final Hardware shop = new Hardware();
    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private final TransactionTemplate transactions =
            new TransactionTemplate(new LarchTransactionManager(shop.database));
    private Catalogue products;

    @BeforeEach
    void start() {
        context.getEnvironment()
                .getPropertySources()
                .addFirst(new MapPropertySource("shop", Map.of("shop.best", "anvil")));
        context.getBeanFactory().registerSingleton("template", shop.template);
        context.getBeanFactory().registerSingleton("favourite", "nut");
        context.register(Repositories.class, Wishes.class);
        context.refresh();
        products = context.getBean(Catalogue.class);
    }

    @AfterEach
    void close() {
        context.close();
        shop.close();
    }

    @Test
    void aNamedQueryComesBeforeTheMethodsName() {
        assertThat(names(products.findHardwareByName("ROCKET"))).containsExactly("Rocket");
        assertThat(names(products.gone())).containsExactly("Rocket");
        assertThat(products.pagedByName(PageRequest.of(0, 2)).getTotalElements())
                .isEqualTo(105);
    }

    @Test
    void soDoesOneOnTheEntitysClass() {
        Memos memos = context.getBean(Memos.class);
        Memo memo = memos.save(new Memo(null, "order nuts"));

        assertThat(memos.findByText("order")).containsExactly(memo);
    }

    @Test
    void expressionsReachPropertiesBeansAndExtensions() {
        assertThat(products.wanted()).containsExactlyInAnyOrder("anvil", "nut", "tools");
    }

    @Test
    void theQueryLogShowsTheStatementAndItsPlan() {
        Logger log = Logger.getLogger("dev.larchdb.query");
        List<String> lines = new ArrayList<>();
        Level before = log.getLevel();
        log.setLevel(Level.FINE);
        log.setFilter(line -> !lines.add(line.getMessage()));
        try {
            products.gone();
        } finally {
            log.setFilter(null);
            log.setLevel(before);
        }

        assertThat(lines)
                .singleElement()
                .asString()
                .startsWith("select p from Product p where p.stock = 0: ")
                .contains("scan");
    }

    @Test
    void aPastRepositoryHasTheSameQueries() {
        Catalogue before = products.asOf(shop.database.history().latest());
        products.deleteAll();

        assertThat(names(before.findHardwareByName("ROCKET"))).containsExactly("Rocket");
        assertThat(before.wanted()).hasSize(3);
        assertThatThrownBy(before::sellAll).hasMessageContaining("cannot be changed");
    }

    @Test
    void aRepositoryFromBeforeItsEntityExistedFindsNothing() {
        Catalogue before = products.asOf(1);

        assertThat(before.wanted()).isEmpty();
        assertThat(before.pagedByName(PageRequest.of(0, 1))).isEmpty();
    }

    @Test
    void anUpdateBelongsToTheCurrentTransaction() {
        transactions.executeWithoutResult(transaction -> {
            assertThat(products.sellAll()).isEqualTo(5);
            assertThat(products.gone()).hasSize(5);
            transaction.setRollbackOnly();
        });
        assertThat(products.gone()).hasSize(1);

        transactions.setReadOnly(true);
        assertThatThrownBy(() -> transactions.execute(transaction -> products.sellAll()))
                .hasMessageContaining("read-only");
    }

    @Test
    void aStreamInATransactionSkipsWhatThatDeletesAndMissesWhatItAdds() {
        List<String> seen = new ArrayList<>();
        transactions.executeWithoutResult(transaction -> products.all().forEach(product -> {
            seen.add(product.name);
            products.deleteById(shop.nut.id);
            shop.add(new Product(), "copy of " + product.name, "1", 1, null);
        }));

        assertThat(seen).containsExactly("anvil", "Rocket", "stone", "tools");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aRunningStatementStopsAtTheTransactionsTimeout() {
        transactions.executeWithoutResult(transaction ->
                IntStream.range(0, 1000).forEach(i -> shop.add(new Product(), "screw " + i, "1", i, null)));
        transactions.setTimeout(1);

        assertThatThrownBy(() -> transactions.execute(transaction -> products.endless()))
                .isInstanceOf(TransactionTimedOutException.class);
    }
}
