package dev.larchdb.jpa;

import static dev.larchdb.data.annotation.Cascade.DELETE;
import static dev.larchdb.data.annotation.Cascade.SAVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.template.WithTemplate;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.MappingException;

/** Data that the JPA provider stored, opened with Larch's own annotations. */
@SuppressWarnings("SameNameButDifferent") // The classes before and after have the same stored names.
class MovingOnTest extends WithTemplate {
    enum Status {
        OPEN,
        PAID
    }

    static class Before {
        @jakarta.persistence.Entity
        static class Customer {
            @jakarta.persistence.Id
            @GeneratedValue
            Long id;

            @Column(name = "mail", unique = true)
            String email;

            @Enumerated(EnumType.STRING)
            Status status = Status.PAID;

            @Embedded
            Address address = new Address();

            @ElementCollection
            Set<String> phones = new HashSet<>(Set.of("123"));
        }

        @Embeddable
        static class Address {
            String city = "Lima";
        }

        @jakarta.persistence.Entity
        @Table(name = "invoices")
        static class Invoice {
            @jakarta.persistence.Id
            @GeneratedValue
            Long id;

            @jakarta.persistence.Version
            long version;

            BigDecimal total = new BigDecimal("9.50");
            LocalDate day = LocalDate.of(2020, 2, 29);

            @ManyToOne(cascade = CascadeType.PERSIST)
            Customer customer;

            @ManyToMany
            List<Customer> copiesTo = new ArrayList<>();

            @OneToMany(mappedBy = "invoice", cascade = CascadeType.ALL)
            @OrderBy("product")
            List<Line> lines = new ArrayList<>();
        }

        @jakarta.persistence.Entity
        static class Line {
            @jakarta.persistence.Id
            @GeneratedValue
            Long id;

            String product;

            @ManyToOne(optional = false)
            Invoice invoice;
        }

        @jakarta.persistence.Entity
        static class Payment {
            @jakarta.persistence.Id
            @GeneratedValue
            Long id;

            Status status = Status.PAID;
        }

        @jakarta.persistence.Entity
        static class Album {
            @jakarta.persistence.Id
            @GeneratedValue
            Long id;

            @OneToMany(cascade = CascadeType.ALL)
            @JoinColumn(name = "album_id")
            Set<Photo> photos = new HashSet<>();
        }

        @jakarta.persistence.Entity
        static class Photo {
            @jakarta.persistence.Id
            @GeneratedValue
            Long id;
        }

        @Embeddable
        record SeatId(String hall, int number) {}

        @jakarta.persistence.Entity
        static class Seat {
            @EmbeddedId
            SeatId id = new SeatId("A", 7);
        }
    }

    record Address(String city) {}

    @Entity
    record Customer(
            @Id Long id, @Indexed(unique = true) String email, Status status, Address address, Set<String> phones) {}

    @Entity
    static class Invoice {
        @Id
        Long id;

        @Version
        Long version;

        BigDecimal total;
        LocalDate day;

        @Link(foreignKey = true, cascade = SAVE)
        Customer customer;

        @Link(required = true)
        List<Customer> copiesTo = new ArrayList<>();

        @Inverse(
                value = "invoice",
                cascade = {SAVE, DELETE},
                orderBy = "product")
        List<Line> lines = new ArrayList<>();
    }

    @Entity
    static class Line {
        @Id
        Long id;

        String product;

        @Link(required = true)
        Invoice invoice;
    }

    @Entity
    record Payment(@Id Long id, Status status) {}

    @Entity
    record Seat(@Id Before.SeatId id) {}

    @Entity
    record Album(
            @Id Long id,

            @Inverse(
                    value = "album",
                    cascade = {SAVE, DELETE})
            Set<Photo> photos) {}

    @Entity
    record Photo(
            @Id Long id, @Link @Attribute(name = "album_id") Ref<Album> album) {}

    @Entity(name = "Customer")
    record PlainCustomer(@Id Long id, String email) {}

    @Entity(name = "Invoice")
    record PlainInvoice(
            @Id Long id,
            @Version Long version,
            @Link PlainCustomer customer,
            @Link List<PlainCustomer> copiesTo) {}

    @Entity(name = "Invoice")
    record InvoiceWithPrimitiveVersion(@Id Long id, @Version long version) {}

    @BeforeEach
    void storeThroughJpa() {
        PersistenceConfiguration unit = new PersistenceConfiguration("before")
                .provider(LarchPersistenceProvider.class.getName())
                .property(LarchPersistenceProvider.DATABASE, database);
        Provider.nestedIn(Before.class).forEach(unit::managedClass);
        try (EntityManagerFactory factory = unit.createEntityManagerFactory()) {
            factory.runInTransaction(manager -> {
                Before.Invoice invoice = new Before.Invoice();
                invoice.customer = new Before.Customer();
                invoice.customer.email = "a@example.org";
                invoice.copiesTo.add(invoice.customer);
                for (String product : List.of("tea", "milk")) {
                    Before.Line line = new Before.Line();
                    line.product = product;
                    line.invoice = invoice;
                    invoice.lines.add(line);
                }
                Before.Album album = new Before.Album();
                album.photos.add(new Before.Photo());
                List.of(invoice, album, new Before.Payment(), new Before.Seat()).forEach(manager::persist);
            });
        }
    }

    @Test
    void valuesLinksIdsAndVersionsOpenAsTheyAre() {
        LarchTemplate own = start(Invoice.class, Seat.class);

        Invoice invoice = own.findAll(Invoice.class).get(0);
        Customer customer = invoice.customer;
        assertThat(customer)
                .isEqualTo(
                        new Customer(customer.id(), "a@example.org", Status.PAID, new Address("Lima"), Set.of("123")));
        assertThat(invoice.total).isEqualTo("9.50");
        assertThat(invoice.day).isEqualTo("2020-02-29");
        assertThat(invoice.copiesTo).containsExactly(customer);
        assertThat(invoice.lines).extracting(line -> line.product).containsExactly("milk", "tea");
        assertThat(own.findById(Seat.class, new Before.SeatId("A", 7))).isPresent();

        long version = invoice.version;
        invoice.total = BigDecimal.TEN;
        assertThat(own.save(invoice).version).isEqualTo(version + 1);
        assertThat(own.save(new Invoice()).id).isGreaterThan(invoice.id);
        assertThatThrownBy(() -> own.save(new Customer(null, customer.email(), null, null, null)))
                .isInstanceOf(DuplicateKeyException.class);
        assertThatThrownBy(() -> own.delete(customer)).isInstanceOf(DataIntegrityViolationException.class);
        own.delete(invoice);
        assertThat(own.count(Line.class)).isZero();
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void constraintsThatAreNotDeclaredAgainAreDropped() {
        LarchTemplate own = start(PlainInvoice.class);
        PlainCustomer customer = own.findAll(PlainCustomer.class).get(0);

        own.save(new PlainCustomer(null, customer.email()));
        own.delete(customer);

        assertThat(own.findAll(PlainInvoice.class).get(0).customer()).isNull();
    }

    @Test
    void aPrimitiveVersionOfZeroCanStillBeSaved() {
        LarchTemplate own = start(InvoiceWithPrimitiveVersion.class);
        InvoiceWithPrimitiveVersion invoice =
                own.findAll(InvoiceWithPrimitiveVersion.class).get(0);
        assertThat(invoice.version()).isZero();

        own.save(invoice);

        assertThat(own.count(InvoiceWithPrimitiveVersion.class)).isOne();
    }

    @Test
    void aOneToManyWithAJoinColumnIsALinkOfItsMembers() {
        assertThat(start(Album.class).findAll(Album.class).get(0).photos()).hasSize(1);
    }

    @Test
    void anEnumThatWasStoredAsAnOrdinalNeedsAMigration() {
        assertThatThrownBy(() -> start(Payment.class))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining("Payment.status");

        Migration statusByName = Migration.of("status-by-name", context -> {
            if (context.has("Payment", "status")) {
                context.renameAttribute("Payment", "status", "ordinal");
                context.template().register(Payment.class);
                context.entities().all("Payment").forEach(payment -> {
                    if (payment.values().get("ordinal") instanceof Integer ordinal) {
                        String name = Status.values()[ordinal].name();
                        context.entities().patch("Payment", payment.id(), Map.of("status", name));
                    }
                });
                context.dropAttribute("Payment", "ordinal");
            }
        });

        assertThat(start(List.of(statusByName), Payment.class).findAll(Payment.class))
                .extracting(Payment::status)
                .containsExactly(Status.PAID);
    }
}
