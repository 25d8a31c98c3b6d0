package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.jpa.LarchPersistenceProvider;
import dev.larchdb.jpa.Provider;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.hibernate.annotations.ColumnDefault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** An application starts again on its data, with classes that a team has changed. */
@SuppressWarnings("SameNameButDifferent") // Each version of the model has its own classes.
@ExtendWith(OutputCaptureExtension.class)
class ChangedModelTest {
    @TempDir
    Path directory;

    interface First {
        @Entity(name = "Client")
        class Client {
            @Id
            long id;

            @Column(name = "c_name", unique = true)
            String name = "Ann";

            Address address = new Address("Oslo", "0150");

            @ElementCollection
            @CollectionTable(name = "phone", joinColumns = @JoinColumn(name = "client"))
            Set<Phone> phones = Set.of(new Phone("555"));

            @OneToMany
            @JoinColumn(name = "client_id")
            @OrderColumn(name = "place")
            List<Sale> sales;

            @ManyToMany
            @JoinTable(
                    name = "wish",
                    joinColumns = @JoinColumn(name = "client"),
                    inverseJoinColumns = @JoinColumn(name = "sale"))
            Set<Sale> wishes;
        }

        @Entity(name = "Sale")
        class Sale {
            @Id
            long id;
        }

        @Entity(name = "Bargain")
        class Bargain extends Sale {}

        @Embeddable
        record Address(String city, String zip) {}

        @Embeddable
        record Phone(String digits) {}
    }

    /** The same tables and columns under other Java names. */
    interface Renamed {
        @Entity(name = "Customer")
        @Table(name = "client")
        class Customer {
            @Id
            long id;

            @Column(name = "c_name", unique = true)
            String fullName;

            Home home;

            @ElementCollection
            @CollectionTable(name = "phone", joinColumns = @JoinColumn(name = "client"))
            Set<Line> lines;

            @OneToMany(mappedBy = "buyer")
            @OrderColumn(name = "place")
            List<Sale> purchases;

            @ManyToMany
            @JoinTable(
                    name = "wish",
                    joinColumns = @JoinColumn(name = "client"),
                    inverseJoinColumns = @JoinColumn(name = "sale"))
            Set<Sale> wanted;
        }

        @Entity(name = "Sale")
        class Sale {
            @Id
            long id;

            @ManyToOne
            @JoinColumn(name = "client_id")
            Customer buyer;
        }

        @Entity(name = "Offer")
        @DiscriminatorValue("Bargain")
        class Offer extends Sale {}

        @Embeddable
        record Home(@Column(name = "city") String town, String zip) {}

        @Embeddable
        record Line(@Column(name = "digits") String dial) {}
    }

    /** The same again, in forms that are stored differently. */
    interface Reshaped {
        @Entity(name = "Client")
        class Client {
            @Id
            long id;

            @Column(name = "c_name")
            String title;

            String city;
        }

        @Entity(name = "Sale")
        class Sale {
            @Id
            long id;

            Long clientId;

            @ManyToMany
            @JoinTable(name = "wish")
            Set<Client> wishers;
        }
    }

    interface Small {
        @Entity(name = "Task")
        class Task {
            @Id
            long id;

            @Version
            Integer version;
        }

        @Entity(name = "Chore")
        class Chore extends Task {}
    }

    interface Grown {
        @Entity(name = "Task")
        class Task {
            @Id
            long id;

            @Version
            Integer version;

            @Column(nullable = false)
            @ColumnDefault("'open'")
            String state;

            @Column(columnDefinition = "int default 5")
            int priority;

            boolean done;
        }

        @Entity(name = "Chore")
        class Chore extends Task {}
    }

    @ParameterizedTest
    @EnumSource
    void aNewColumnHasItsDefaultInTheRowsThatExist(Provider provider) {
        run(provider, Small.class, em -> em.persist(new Small.Chore()));
        if (provider == Provider.HIBERNATE) {
            run(
                    provider,
                    Small.class,
                    em -> em.createNativeQuery("alter table Task add done boolean default false")
                            .executeUpdate());
        }

        run(provider, Grown.class, em -> {
            Grown.Task task = em.createQuery(
                            "from Task t where t.state = 'open' and t.priority = 5 and t.done = false",
                            Grown.Task.class)
                    .getSingleResult();
            em.flush();
            assertThat(task).isInstanceOf(Grown.Chore.class);
            assertThat(task.version).isZero();
        });
    }

    @ParameterizedTest
    @EnumSource
    void dataStaysWithItsTableAndColumn(Provider provider) {
        run(provider, First.class, ChangedModelTest::fill);

        run(provider, Renamed.class, em -> {
            Renamed.Customer customer = em.find(Renamed.Customer.class, 0L);
            assertThat(customer.fullName).isEqualTo("Ann");
            assertThat(customer.home).isEqualTo(new Renamed.Home("Oslo", "0150"));
            assertThat(customer.lines).containsExactly(new Renamed.Line("555"));
            assertThat(customer.purchases).extracting(sale -> sale.id).containsExactly(1L, 0L);
            assertThat(customer.wanted).singleElement().isInstanceOf(Renamed.Offer.class);
            customer.fullName = "Anna";
        });

        if (provider == Provider.LARCH) {
            run(
                    provider,
                    First.class,
                    em -> assertThat(em.find(First.Client.class, 0L).name).isEqualTo("Anna"));
        }
    }

    @Test
    void dataThatWouldBeHiddenStopsTheStartUntilItIsDropped(CapturedOutput log) {
        run(Provider.LARCH, First.class, ChangedModelTest::fill);

        assertThatThrownBy(() -> run(Provider.LARCH, Reshaped.class, em -> {}))
                .hasMessageContainingAll(
                        "Client.city maps the column city, whose data Larch has stored as Client.address.city",
                        "Sale.clientId maps the column client_id",
                        "Sale.wishers maps the table wish, whose data Larch has stored as Client.wishes");
        try (LarchDatabase database = LarchDatabase.open(directory)) {
            database.write(transaction -> {
                Schema schema = Schema.of(transaction);
                assertThat(schema.definition("Client").orElseThrow().attributes())
                        .containsKey("name");
                schema.dropAttribute("Client", "address");
                schema.dropAttribute("Client", "wishes");
                schema.dropAttribute("Sale", "client_id");
            });
        }

        run(
                Provider.LARCH,
                Reshaped.class,
                em -> assertThat(em.find(Reshaped.Client.class, 0L).title).isEqualTo("Ann"));
        assertThat(log).contains("No entity class maps Bargain, Client.phones, Client.sales_order any longer");
    }

    @Test
    void aStartWithUnchangedClassesWritesNothing() {
        for (Class<?> model : List.of(
                First.class, AssociationsTest.class, IdFormsTest.class, InheritanceTest.class, ValuesTest.class)) {
            try (Provider.Unit unit = Provider.LARCH.open(Provider.nestedIn(model))) {
                long before = unit.database().read(now -> now.commitNumber());

                onLarch(unit.database(), model).createEntityManagerFactory().close();

                assertThat(unit.database().<Long>read(now -> now.commitNumber()))
                        .as(model.getSimpleName())
                        .isEqualTo(before);
            }
        }
    }

    @Test
    void aRenameStopsTheStartOnAReadOnlyDatabase() {
        run(Provider.LARCH, First.class, ChangedModelTest::fill);

        try (LarchDatabase database =
                LarchDatabase.open(LarchOptions.at(directory).readOnly(true))) {
            assertThatThrownBy(() -> onLarch(database, Renamed.class).createEntityManagerFactory())
                    .hasMessageContainingAll("Customer maps the table client", "Rename it in a Migration");
        }
    }

    private static PersistenceConfiguration onLarch(LarchDatabase database, Class<?> model) {
        return unitOf(model)
                .provider(LarchPersistenceProvider.class.getName())
                .property(LarchPersistenceProvider.DATABASE, database);
    }

    private static PersistenceConfiguration unitOf(Class<?> model) {
        PersistenceConfiguration unit = new PersistenceConfiguration("changing");
        Provider.nestedIn(model).forEach(unit::managedClass);
        return unit;
    }

    private static void fill(EntityManager em) {
        First.Sale plain = new First.Sale();
        First.Sale bargain = new First.Bargain();
        bargain.id = 1;
        First.Client client = new First.Client();
        client.sales = List.of(bargain, plain);
        client.wishes = Set.of(bargain);
        List.of(plain, bargain, client).forEach(em::persist);
    }

    private void run(Provider provider, Class<?> model, Consumer<EntityManager> work) {
        try (LarchDatabase database = provider == Provider.LARCH ? LarchDatabase.open(directory) : null;
                EntityManagerFactory factory = (database != null ? onLarch(database, model) : onHibernate(model))
                        .createEntityManagerFactory()) {
            factory.runInTransaction(work);
        }
    }

    private PersistenceConfiguration onHibernate(Class<?> model) {
        return unitOf(model)
                .provider("org.hibernate.jpa.HibernatePersistenceProvider")
                .property(PersistenceConfiguration.JDBC_URL, "jdbc:h2:file:" + directory.resolve("sql"))
                .property(
                        PersistenceConfiguration.SCHEMAGEN_DATABASE_ACTION, model == Renamed.class ? "none" : "update");
    }
}
