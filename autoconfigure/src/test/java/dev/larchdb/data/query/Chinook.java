package dev.larchdb.data.query;

import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.data.annotation.Id;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The Chinook music store twice, from one file: as entities in Larch, and as tables in SQLite. */
final class Chinook implements AutoCloseable {
    interface Identified {
        Long id();
    }

    @Entity
    record Genre(@Id Long id, String name) implements Identified {}

    @Entity
    record Artist(
            @Id Long id,
            @Indexed(ignoreCase = true) String name,
            @Inverse("artist") Set<Album> albums) implements Identified {}

    @Entity
    record Album(
            @Id Long id,
            @Indexed String title,
            @Link Ref<Artist> artist,
            @Inverse("album") Set<Track> tracks) implements Identified {}

    @Entity
    @CompositeIndex({"genre", "milliseconds"})
    record Track(
            @Id Long id,
            @Indexed String name,
            String composer,
            @Indexed int milliseconds,
            long bytes,
            BigDecimal unitPrice,
            @Link Ref<Album> album,
            @Link Ref<Genre> genre,
            @Inverse("tracks") Set<Playlist> playlists,
            @Inverse("track") Set<InvoiceLine> sales)
            implements Identified {}

    @Entity
    record Playlist(@Id Long id, String name, @Link Set<Ref<Track>> tracks) implements Identified {}

    @Entity
    record Employee(
            @Id Long id,
            String lastName,
            @Link Ref<Employee> boss,
            @Inverse("boss") Set<Employee> reports) implements Identified {}

    record Address(String city, String country) {}

    @Entity
    record Customer(
            @Id Long id,
            String lastName,
            Address address,
            @Link Ref<Employee> supportRep,
            @Inverse("customer") Set<Invoice> invoices)
            implements Identified {}

    @Entity
    record Invoice(
            @Id Long id,
            @Indexed LocalDateTime date,
            @Indexed BigDecimal total,
            Address billing,
            @Link Ref<Customer> customer,
            @Inverse("invoice") Set<InvoiceLine> lines)
            implements Identified {}

    @Entity
    record InvoiceLine(
            @Id Long id,
            BigDecimal unitPrice,
            int quantity,
            @Link Ref<Invoice> invoice,
            @Link Ref<Track> track) implements Identified {}

    private final LarchDatabase database = LarchDatabase.inMemory();
    private final Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
    private final JsonNode tables;
    final LarchTemplate template = new LarchTemplate(database);

    Chinook(Path file) throws IOException, SQLException {
        tables = new JsonMapper().readTree(Files.readAllBytes(file));
        fillLarch();
        for (String table : tables.propertyNames()) {
            fillSqlite(table, tables.get(table));
        }
    }

    /** Returns all the values that SQLite answers with, row after row. */
    List<Object> sql(String query) throws SQLException {
        List<Object> values = new ArrayList<>();
        try (Statement statement = sqlite.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    values.add(rows.getObject(column));
                }
            }
        }
        return values;
    }

    @Override
    public void close() throws SQLException {
        database.close();
        sqlite.close();
    }

    private void fillLarch() {
        Map<Long, Set<Ref<Track>>> listed = tables.get("PlaylistTrack")
                .valueStream()
                .collect(Collectors.groupingBy(
                        row -> row.get("PlaylistId").asLong(),
                        Collectors.mapping(row -> ref(Track.class, row, "TrackId"), Collectors.toSet())));
        save("Genre", row -> new Genre(id(row, "GenreId"), text(row, "Name")));
        save("Artist", row -> new Artist(id(row, "ArtistId"), text(row, "Name"), null));
        save(
                "Album",
                row -> new Album(id(row, "AlbumId"), text(row, "Title"), ref(Artist.class, row, "ArtistId"), null));
        save(
                "Track",
                row -> new Track(
                        id(row, "TrackId"),
                        text(row, "Name"),
                        text(row, "Composer"),
                        row.get("Milliseconds").asInt(),
                        row.get("Bytes").asLong(),
                        row.get("UnitPrice").asDecimal(),
                        ref(Album.class, row, "AlbumId"),
                        ref(Genre.class, row, "GenreId"),
                        null,
                        null));
        save(
                "Playlist",
                row -> new Playlist(id(row, "PlaylistId"), text(row, "Name"), listed.get(id(row, "PlaylistId"))));
        save(
                "Employee",
                row -> new Employee(
                        id(row, "EmployeeId"), text(row, "LastName"), ref(Employee.class, row, "ReportsTo"), null));
        save(
                "Customer",
                row -> new Customer(
                        id(row, "CustomerId"),
                        text(row, "LastName"),
                        address(row, ""),
                        ref(Employee.class, row, "SupportRepId"),
                        null));
        save(
                "Invoice",
                row -> new Invoice(
                        id(row, "InvoiceId"),
                        LocalDateTime.parse(text(row, "InvoiceDate")),
                        row.get("Total").asDecimal(),
                        address(row, "Billing"),
                        ref(Customer.class, row, "CustomerId"),
                        null));
        save(
                "InvoiceLine",
                row -> new InvoiceLine(
                        id(row, "InvoiceLineId"),
                        row.get("UnitPrice").asDecimal(),
                        row.get("Quantity").asInt(),
                        ref(Invoice.class, row, "InvoiceId"),
                        ref(Track.class, row, "TrackId")));
    }

    private void fillSqlite(String table, JsonNode rows) throws SQLException {
        String columns = rows.get(0).propertyNames().stream()
                .map(name -> "nullif(value ->> '" + name + "', '') as " + name)
                .collect(Collectors.joining(", "));
        try (PreparedStatement create =
                sqlite.prepareStatement("create table " + table + " as select " + columns + " from json_each(?)")) {
            create.setString(1, rows.toString());
            create.execute();
        }
    }

    private void save(String table, Function<JsonNode, Object> entity) {
        template.saveAll(tables.get(table).valueStream().map(entity).toList());
    }

    private static Address address(JsonNode row, String start) {
        return new Address(text(row, start + "City"), text(row, start + "Country"));
    }

    private static <T> Ref<T> ref(Class<T> type, JsonNode row, String column) {
        return row.get(column).isNull() ? null : Ref.of(type, id(row, column));
    }

    private static long id(JsonNode row, String column) {
        return row.get(column).asLong();
    }

    /** The file has empty strings where the original tables have nulls. */
    private static String text(JsonNode row, String column) {
        return row.get(column).isNull() || row.get(column).asString().isEmpty()
                ? null
                : row.get(column).asString();
    }
}
