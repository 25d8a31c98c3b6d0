package dev.larchdb.sample.importing;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.sample.catalogue.Album;
import dev.larchdb.sample.catalogue.Artist;
import dev.larchdb.sample.catalogue.Genre;
import dev.larchdb.sample.catalogue.MediaType;
import dev.larchdb.sample.catalogue.Playlist;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.sales.Address;
import dev.larchdb.sample.sales.Contact;
import dev.larchdb.sample.sales.Customer;
import dev.larchdb.sample.sales.Employee;
import dev.larchdb.sample.sales.Invoice;
import dev.larchdb.sample.sales.InvoiceLine;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Turns Chinook's tables into entities, and its foreign keys and its join table into links. */
final class Chinook {
    private Chinook() {}

    static List<Object> entities(Tables tables) {
        Map<Long, Genre> genres = tables.byId("Genre", (id, row) -> new Genre(id, row.text("Name")));
        Map<Long, MediaType> mediaTypes = tables.byId("MediaType", (id, row) -> new MediaType(id, row.text("Name")));
        Map<Long, Artist> artists = tables.byId("Artist", (id, row) -> new Artist(id, row.text("Name"), Set.of()));
        Map<Long, Album> albums = tables.byId(
                "Album", (id, row) -> new Album(id, row.text("Title"), row.link("ArtistId", artists), Set.of(), null));
        Map<Long, Track> tracks = tables.byId(
                "Track",
                (id, row) -> new Track(
                        id,
                        row.text("Name"),
                        row.optional("AlbumId", column -> row.link(column, albums)),
                        row.link("MediaTypeId", mediaTypes),
                        row.optional("GenreId", column -> row.link(column, genres)),
                        row.optionalText("Composer"),
                        row.number("Milliseconds"),
                        row.optional("Bytes", row::number),
                        row.money("UnitPrice"),
                        Set.of()));
        Map<Long, Playlist> playlists =
                tables.byId("Playlist", (id, row) -> new Playlist(id, row.text("Name"), new LinkedHashSet<>()));
        tables.forEach(
                "PlaylistTrack",
                row -> row.link("PlaylistId", playlists).tracks().add(row.link("TrackId", tracks)));

        // An employee may report to one further down the table, so links to employees go by id.
        Map<Long, Ref<Employee>> staff = tables.ids("Employee", id -> Ref.of(Employee.class, id));
        Map<Long, Employee> employees = tables.byId("Employee", (id, row) -> employee(id, row, staff));
        Map<Long, Customer> customers = tables.byId("Customer", (id, row) -> customer(id, row, staff));
        Map<Long, Invoice> invoices = tables.byId("Invoice", (id, row) -> invoice(id, row, customers));
        tables.byId(
                "InvoiceLine",
                (id, row) -> row.link("InvoiceId", invoices)
                        .lines()
                        .add(InvoiceLine.of(
                                id, row.link("TrackId", tracks), row.money("UnitPrice"), row.number("Quantity"))));

        return Stream.of(genres, mediaTypes, artists, albums, tracks, playlists, employees, customers, invoices)
                .<Object>flatMap(table -> table.values().stream())
                .toList();
    }

    private static Employee employee(long id, Row row, Map<Long, Ref<Employee>> staff) {
        return new Employee(
                id,
                row.text("FirstName"),
                row.text("LastName"),
                row.optionalText("Title"),
                row.optional("ReportsTo", column -> row.link(column, staff)),
                row.optional("BirthDate", column -> row.time(column).toLocalDate()),
                row.optional("HireDate", column -> row.time(column).toLocalDate()),
                address(row, ""),
                contact(row),
                Set.of());
    }

    private static Customer customer(long id, Row row, Map<Long, Ref<Employee>> staff) {
        return new Customer(
                id,
                row.text("FirstName"),
                row.text("LastName"),
                row.optionalText("Company"),
                address(row, ""),
                contact(row),
                row.optional("SupportRepId", column -> row.link(column, staff)),
                Set.of());
    }

    private static Invoice invoice(long id, Row row, Map<Long, Customer> customers) {
        return new Invoice(
                id,
                Ref.of(row.link("CustomerId", customers)),
                row.time("InvoiceDate").toInstant(),
                address(row, "Billing"),
                row.money("Total"),
                new ArrayList<>());
    }

    private static Address address(Row row, String prefix) {
        return new Address(
                row.optionalText(prefix + "Address"),
                row.optionalText(prefix + "City"),
                row.optionalText(prefix + "State"),
                row.optionalText(prefix + "Country"),
                row.optionalText(prefix + "PostalCode"));
    }

    private static Contact contact(Row row) {
        return new Contact(row.optionalText("Email"), row.optionalText("Phone"), row.optionalText("Fax"));
    }
}
