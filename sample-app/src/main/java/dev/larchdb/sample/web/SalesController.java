package dev.larchdb.sample.web;

import static dev.larchdb.sample.web.Problems.notFound;

import dev.larchdb.sample.sales.Address;
import dev.larchdb.sample.sales.Checkout;
import dev.larchdb.sample.sales.Invoice;
import dev.larchdb.sample.sales.InvoiceLines;
import dev.larchdb.sample.sales.Invoices;
import dev.larchdb.sample.sales.Order;
import jakarta.validation.Valid;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api")
class SalesController {
    record InvoiceRevision(long commit, Instant time, Invoice invoice) {}

    private final Checkout checkout;
    private final Invoices invoices;
    private final InvoiceLines lines;

    SalesController(Checkout checkout, Invoices invoices, InvoiceLines lines) {
        this.checkout = checkout;
        this.invoices = invoices;
        this.lines = lines;
    }

    @PostMapping("/checkout")
    ResponseEntity<Invoice> checkOut(@RequestBody @Valid Order order) {
        Invoice invoice = checkout.checkOut(order);
        return ResponseEntity.created(URI.create("/api/invoices/" + invoice.id()))
                .body(invoice);
    }

    @GetMapping("/invoices")
    Page<Invoice> invoices(Pageable page) {
        return invoices.findAll(page);
    }

    @GetMapping("/invoices/{id}")
    Invoice invoice(@PathVariable long id) {
        return invoices.findById(id).orElseThrow(() -> notFound("invoice", id));
    }

    @PutMapping("/invoices/{id}/billing-address")
    Invoice readdress(@PathVariable long id, @RequestBody Address address) {
        return checkout.readdress(id, address).orElseThrow(() -> notFound("invoice", id));
    }

    @GetMapping("/invoices/{id}/revisions")
    List<InvoiceRevision> revisions(@PathVariable long id) {
        if (!invoices.existsById(id)) {
            throw notFound("invoice", id);
        }
        return invoices.findRevisions(id).stream()
                .map(each -> new InvoiceRevision(
                        each.getRequiredRevisionNumber(), each.getRequiredRevisionInstant(), each.getEntity()))
                .toList();
    }

    @GetMapping("/sales/by-genre")
    List<InvoiceLines.GenreSales> salesByGenre() {
        return lines.salesByGenre();
    }
}
