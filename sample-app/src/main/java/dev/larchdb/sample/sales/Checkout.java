package dev.larchdb.sample.sales;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.catalogue.Tracks;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Writes invoices. */
@Service
public class Checkout {
    private final Customers customers;
    private final Tracks tracks;
    private final Invoices invoices;

    Checkout(Customers customers, Tracks tracks, Invoices invoices) {
        this.customers = customers;
        this.tracks = tracks;
        this.invoices = invoices;
    }

    /** Writes an invoice with all of its lines at today's prices, or nothing, so it is safe to run again after a conflict. */
    @Retryable(includes = ConcurrencyFailureException.class, maxRetries = 10, delay = 5, jitter = 5)
    @Transactional
    public Invoice checkOut(Order order) {
        Customer customer = customers
                .findById(order.customer())
                .orElseThrow(() -> new BadOrderException("customer", order.customer()));
        List<InvoiceLine> lines = order.items().stream().map(this::line).toList();
        BigDecimal total = lines.stream().map(InvoiceLine::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
        return invoices.save(new Invoice(null, Ref.of(customer), Instant.now(), customer.address(), total, lines));
    }

    /** Clients that change one invoice at once wait for its lock, so this needs no retry. */
    @Transactional
    public Optional<Invoice> readdress(long invoiceId, Address address) {
        return invoices.findLockedById(invoiceId).map(invoice -> invoices.save(invoice.billedTo(address)));
    }

    private InvoiceLine line(Order.Item item) {
        Track track = tracks.findById(item.track()).orElseThrow(() -> new BadOrderException("track", item.track()));
        return InvoiceLine.of(null, track, track.unitPrice(), item.quantity());
    }
}
