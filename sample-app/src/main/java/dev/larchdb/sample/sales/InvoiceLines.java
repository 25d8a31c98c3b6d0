package dev.larchdb.sample.sales;

import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Query;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

public interface InvoiceLines extends LarchRepository<InvoiceLine, Long> {
    record GenreSales(@Nullable String genre, BigDecimal revenue) {}

    /** Returns the revenue of each genre, the highest first. */
    @Query("""
            select g.name as genre, sum(l.amount) as revenue
            from InvoiceLine l left join l.track.genre g
            group by g.name
            order by revenue desc, genre
            """)
    List<GenreSales> salesByGenre();
}
