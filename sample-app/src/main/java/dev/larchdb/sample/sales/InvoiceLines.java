package dev.larchdb.sample.sales;

import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.engine.eav.query.Aggregate;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

public interface InvoiceLines extends LarchRepository<InvoiceLine, Long> {
    record GenreSales(@Nullable String genre, BigDecimal revenue) {}

    /** Returns the revenue of each genre, the highest first. */
    default List<GenreSales> salesByGenre() {
        return query().groupBy("track.genre.name").aggregate(Aggregate.sum("amount")).stream()
                .map(group -> new GenreSales(
                        group.key(0, String.class), Objects.requireNonNull(group.value(0, BigDecimal.class))))
                .sorted(Comparator.comparing(GenreSales::revenue).reversed())
                .toList();
    }
}
