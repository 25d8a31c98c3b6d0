package dev.larchdb.bench.orders;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Products whose stock many threads change at once. Each call is one transaction, and none is retried. */
abstract class Shop implements AutoCloseable {
    static final int PRODUCTS = 1000;

    final TransactionTemplate writing;
    private final ConfigurableApplicationContext context;

    Shop(ConfigurableApplicationContext context) {
        this.context = context;
        this.writing = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
    }

    /** Finds a product, adds one to what it has sold, and saves it. */
    abstract void sell(long product);

    /** Sells some products, given in ascending order, and inserts a purchase for each. */
    abstract void order(long customer, long[] products);

    /** Adds to a product's stock with an update statement. */
    abstract void restock(long product);

    abstract long stock(long product);

    abstract long sold();

    @Override
    public void close() {
        context.close();
    }
}
