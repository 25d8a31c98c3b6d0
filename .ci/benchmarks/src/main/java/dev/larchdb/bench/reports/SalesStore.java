package dev.larchdb.bench.reports;

import java.util.List;

/** A store that holds the {@link Sales}, and answers JPQL. */
interface SalesStore extends AutoCloseable {
    List<Object[]> select(String text);

    @Override
    void close();
}
