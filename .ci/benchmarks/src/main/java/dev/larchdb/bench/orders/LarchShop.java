package dev.larchdb.bench.orders;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.LarchTransactionAutoConfiguration;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Lock;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.config.EnableLarchRepositories;
import java.util.Optional;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.annotation.Id;

final class LarchShop extends Shop {
    @Entity
    static class Product {
        @Id
        Long id;

        String name;
        long stock;
        long sold;
    }

    @Entity
    static class Purchase {
        @Id
        Long id;

        long customer;

        @Link
        Product product;
    }

    interface Products extends LarchRepository<Product, Long> {
        @Lock
        Optional<Product> findLockedById(long id);

        @Modifying
        @Query("update Product p set p.stock = p.stock + 10 where p.id = ?1")
        int restock(long id);

        @Query("select sum(p.sold) from Product p")
        long sold();
    }

    interface Purchases extends LarchRepository<Purchase, Long> {}

    @ImportAutoConfiguration({LarchAutoConfiguration.class, LarchTransactionAutoConfiguration.class})
    @EnableLarchRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.REGEX, pattern = ".*LarchShop.*"))
    static class Setup {}

    private final Products products;
    private final Purchases purchases;
    private final boolean locks;

    LarchShop(ConfigurableApplicationContext context, boolean locks) {
        super(context);
        this.products = context.getBean(Products.class);
        this.purchases = context.getBean(Purchases.class);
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
                purchase.customer = customer;
                purchase.product = sellOne(id);
                purchases.save(purchase);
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
        return products.save(product);
    }
}
