package dev.larchdb.bench.orders;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.LockModeType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

/** Hibernate parses each query once, and ids come from a counter on the heap, which costs it no statement. */
final class JpaShop extends Shop {
    @Entity(name = "Product")
    static class Product {
        @Id
        Long id;

        String name;
        long stock;
        long sold;
    }

    @Entity(name = "Purchase")
    @Table(indexes = @Index(columnList = "product_id"))
    static class Purchase {
        @Id
        Long id;

        long customer;

        @ManyToOne
        Product product;
    }

    interface Products extends JpaRepository<Product, Long> {
        @Lock(LockModeType.PESSIMISTIC_WRITE)
        @Query("from Product p where p.id = ?1")
        Optional<Product> findLockedById(long id);

        @Modifying
        @Query("update Product p set p.stock = p.stock + 10 where p.id = ?1")
        int restock(long id);

        @Query("select sum(p.sold) from Product p")
        long sold();
    }

    @ImportAutoConfiguration({DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class})
    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.REGEX, pattern = ".*JpaShop.*"))
    static class Setup {
        @Bean
        PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Product.class.getName(), Purchase.class.getName());
        }
    }

    private final Products products;
    private final EntityManager manager;
    private final AtomicLong purchases = new AtomicLong();
    private final boolean locks;

    JpaShop(ConfigurableApplicationContext context, boolean locks) {
        super(context);
        this.products = context.getBean(Products.class);
        this.manager =
                SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class));
        this.locks = locks;
        for (long id = 1; id <= PRODUCTS; id++) {
            Product product = new Product();
            product.id = id;
            product.name = "Product " + id;
            products.save(product);
        }
    }

    @Override
    void sell(long product) {
        writing.executeWithoutResult(status -> sellOne(product));
    }

    @Override
    void order(long customer, long[] ids) {
        writing.executeWithoutResult(status -> {
            for (long id : ids) {
                Purchase purchase = new Purchase();
                purchase.id = purchases.incrementAndGet();
                purchase.customer = customer;
                purchase.product = sellOne(id);
                manager.persist(purchase);
            }
        });
    }

    @Override
    void restock(long product) {
        writing.executeWithoutResult(status -> products.restock(product));
    }

    @Override
    long stock(long product) {
        return products.findById(product).orElseThrow().stock;
    }

    @Override
    long sold() {
        return products.sold();
    }

    private Product sellOne(long id) {
        Product product = (locks ? products.findLockedById(id) : products.findById(id)).orElseThrow();
        product.stock--;
        product.sold++;
        return product;
    }
}
