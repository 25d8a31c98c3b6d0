package dev.larchdb.sample.sales;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.sample.catalogue.Track;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;

/** The link is required, so a track that has been sold cannot be deleted. */
@Entity
public record InvoiceLine(
        @Id @Nullable Long id,
        @Link(required = true) Ref<Track> track,
        BigDecimal unitPrice,
        long quantity,
        BigDecimal amount) {
    public static InvoiceLine of(@Nullable Long id, Track track, BigDecimal unitPrice, long quantity) {
        return new InvoiceLine(
                id, Ref.of(track), unitPrice, quantity, unitPrice.multiply(BigDecimal.valueOf(quantity)));
    }
}
