package dev.larchdb.bench.reports;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PersistenceConfiguration;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Hibernate on H2 or SQLite, with an index on every foreign key and with fresh statistics. */
final class HibernateSales implements SalesStore {
    @Entity(name = "Genre")
    static class Genre {
        @Id
        Long id;

        String name;
    }

    @Entity(name = "Artist")
    static class Artist {
        @Id
        Long id;

        String name;

        @OneToMany(mappedBy = "artist")
        Set<Album> albums;
    }

    @Entity(name = "Album")
    static class Album {
        @Id
        Long id;

        String title;

        @ManyToOne
        Artist artist;

        @OneToMany(mappedBy = "album")
        Set<Track> tracks;
    }

    @Entity(name = "Track")
    static class Track {
        @Id
        Long id;

        String name;
        String composer;
        int millis;

        @Column(precision = 10, scale = 2)
        BigDecimal price;

        @ManyToOne
        Album album;

        @ManyToOne
        Genre genre;
    }

    @Entity(name = "Customer")
    static class Customer {
        @Id
        Long id;

        String name;
        String country;

        @OneToMany(mappedBy = "customer")
        Set<Invoice> invoices;
    }

    @Entity(name = "Invoice")
    static class Invoice {
        @Id
        Long id;

        LocalDate issued;

        @Column(precision = 10, scale = 2)
        BigDecimal total;

        @ManyToOne
        Customer customer;

        @OneToMany(mappedBy = "invoice")
        Set<InvoiceLine> lines;
    }

    @Entity(name = "InvoiceLine")
    static class InvoiceLine {
        @Id
        Long id;

        @Column(precision = 10, scale = 2)
        BigDecimal price;

        int quantity;

        @ManyToOne
        Invoice invoice;

        @ManyToOne
        Track track;
    }

    private static final Set<String> LINKS = Set.of("artist", "album", "genre", "customer", "invoice", "track");

    private final EntityManagerFactory factory;

    HibernateSales(String url, List<Sales.Sheet> sheets) {
        PersistenceConfiguration unit = new PersistenceConfiguration("sales")
                .property(PersistenceConfiguration.JDBC_URL, url)
                .property("hibernate.hbm2ddl.auto", "create-only");
        List.of(Genre.class, Artist.class, Album.class, Track.class, Customer.class, Invoice.class, InvoiceLine.class)
                .forEach(unit::managedClass);
        factory = unit.createEntityManagerFactory();
        factory.runInTransaction(manager -> manager.<Connection>runWithConnection(connection -> {
            for (Sales.Sheet sheet : sheets) {
                fill(connection, sheet, url.startsWith("jdbc:sqlite"));
            }
            try (Statement statement = connection.createStatement()) {
                statement.execute("analyze");
            }
        }));
    }

    @Override
    public List<Object[]> select(String text) {
        return factory.callInTransaction(
                manager -> manager.createQuery(text, Object[].class).getResultList());
    }

    @Override
    public void close() {
        factory.close();
    }

    private static void fill(Connection connection, Sales.Sheet sheet, boolean sqlite) throws SQLException {
        List<String> columns = sheet.columns().stream()
                .map(name -> LINKS.contains(name) ? name + "_id" : name)
                .toList();
        String marks = String.join(", ", Collections.nCopies(columns.size(), "?"));
        try (PreparedStatement insert = connection.prepareStatement(
                "insert into " + sheet.type() + " (" + String.join(", ", columns) + ") values (" + marks + ")")) {
            for (List<Object> row : sheet.rows()) {
                for (int i = 0; i < row.size(); i++) {
                    // SQLite's date functions read text.
                    insert.setObject(
                            i + 1, (sqlite && row.get(i) instanceof LocalDate day) ? day.toString() : row.get(i));
                }
                insert.addBatch();
            }
            insert.executeBatch();
        }
        try (Statement statement = connection.createStatement()) {
            for (String column : columns) {
                // H2 indexes a foreign key by itself.
                if (column.equals("country") || (sqlite && column.endsWith("_id"))) {
                    statement.execute("create index " + sheet.type() + "_" + column + " on " + sheet.type() + " ("
                            + column + ")");
                }
            }
        }
    }
}
