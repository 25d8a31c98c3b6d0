package dev.larchdb.sample.sales;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;

/** An invoice owns its lines: they are saved and deleted with it. */
@Entity
public record Invoice(
        @Id @Nullable Long id,
        @Link(required = true) Ref<Customer> customer,
        @Indexed Instant date,
        Address billingAddress,
        BigDecimal total,
        @Link(owned = true) List<InvoiceLine> lines) {

    Invoice billedTo(Address address) {
        return new Invoice(id, customer, date, address, total, lines);
    }
}
