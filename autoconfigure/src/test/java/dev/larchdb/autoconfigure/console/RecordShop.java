package dev.larchdb.autoconfigure.console;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import jakarta.validation.constraints.NotNull;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/**
 * A record shop, whose entities have classes. Invoice n has the lines 10n + 1 and 10n + 2, for tracks 1 and 2, and was written
 * on the nth of March. Album n has the tracks from 30n - 29 to 30n, and playlist 1 the first 60.
 */
@NullMarked
final class RecordShop {

    private static final int TRACKS = 120;

    /** All other classes are reached from these. Writing to them stores their schema. */
    private static final List<Class<?>> ROOTS =
            List.of(Playlist.class, Invoice.class, Device.class, Speaker.class, Turntable.class);

    @Entity
    record Artist(@Id Long id, String name) {}

    @Entity
    record Genre(@Id Long id, @Indexed(unique = true) String name) {}

    @Entity
    record Album(
            @Id Long id,
            String title,
            @Link(required = true) Artist artist,
            @Inverse("album") Set<Track> tracks) {}

    @Entity
    record Track(
            @Id Long id,
            String name,
            @Link @Nullable Album album,
            @Link @Nullable Genre genre,
            @Nullable String lyrics,
            long milliseconds,
            BigDecimal unitPrice) {}

    @Entity
    record Playlist(
            @Id Long id,
            String name,
            @Link Set<Track> tracks,
            @Link List<Track> queue) {}

    record Address(
            @Nullable String street, String city, @Nullable String country) {}

    @Entity
    record Customer(
            @Id Long id,
            @Nullable String firstName,
            @Nullable String lastName,
            @Nullable Address address) {}

    @Entity
    record Invoice(
            @Id Long id,
            @Link(required = true) Ref<Customer> customer,
            Instant date,
            @Link(owned = true) List<InvoiceLine> lines,
            @Link(owned = true) @Nullable Receipt receipt) {}

    @Entity
    record InvoiceLine(@Id Long id, @Link(required = true) Ref<Track> track, long quantity) {}

    @Entity
    record Receipt(@Id Long id, String title) {}

    record Place(String aisle, int level) {}

    @Entity
    record Shelf(@Id Place place, String name) {}

    enum Condition {
        MINT,
        WORN
    }

    sealed interface Finish {}

    record Bare() implements Finish {}

    record Painted(String colour) implements Finish {}

    @Entity
    abstract static class Device {
        @Id
        @Nullable
        Long id;

        @Version
        long version;

        String name = "";
        Condition condition = Condition.MINT;
        boolean lent;
        byte @Nullable [] firmware;

        @Nullable
        Finish finish;

        @Link
        @Nullable
        Shelf shelf;
    }

    @Entity
    @NullUnmarked
    static class Speaker extends Device {
        @NotNull
        Integer watts;
    }

    @Entity
    static class Turntable extends Device {
        int rpm;
    }

    private RecordShop() {}

    static LarchMappingContext mapping() {
        LarchMappingContext context = new LarchMappingContext();
        context.setInitialEntitySet(Set.copyOf(ROOTS));
        context.initialize();
        return context;
    }

    static LarchDatabase open() {
        LarchDatabase database = LarchDatabase.inMemory();
        LarchTemplate template = new LarchTemplate(database, mapping());
        ROOTS.forEach(template::deleteAll);
        template.save(new Shelf(new Place("A/1", 2), "By the window"));
        database.write(tx -> {
            catalogue(Entities.of(tx));
            sales(Entities.of(tx));
        });
        return database;
    }

    private static void catalogue(Entities shop) {
        named(shop, "Artist", "Zither Club", "AM/PM", "Moss", "AM/PM Tribute");
        named(shop, "Genre", "Rock and Roll", "Rock", "Jazz");
        List<String> albums = List.of("Strings", "Noon", "Damp", "Noon Again");
        for (int id = 1; id <= albums.size(); id++) {
            shop.insert("Album", Map.of("id", id, "title", albums.get(id - 1), "artist", id));
        }
        for (int id = 1; id <= TRACKS; id++) {
            shop.insert(
                    "Track",
                    Map.of(
                            "id",
                            id,
                            "name",
                            "Song " + id,
                            "album",
                            1 + (id - 1) / 30,
                            "genre",
                            1 + id % 3,
                            "milliseconds",
                            1000 * id,
                            "unitPrice",
                            new BigDecimal("0.99")));
        }
        named(shop, "Playlist", "Long drive", "Short walk", "Repeat");
        shop.setLinks(
                "Playlist", 1, "tracks", IntStream.rangeClosed(1, 60).boxed().toList());
    }

    private static void sales(Entities shop) {
        Map<String, String> address =
                Map.of("street", "Kongens gate 14, second courtyard", "city", "Trondheim", "country", "Norway");
        shop.insert("Customer", Map.of("id", 1, "firstName", "Mary Ann", "lastName", "Berg", "address", address));
        shop.insert("Customer", Map.of("id", 2, "firstName", "Ada", "lastName", "Vik", "address", address));
        shop.insert("Customer", Map.of("id", 3, "firstName", "Ola", "lastName", "Dal", "address", address));
        for (int id = 1; id <= 12; id++) {
            shop.insert(
                    "Invoice",
                    Map.of(
                            "id",
                            id,
                            "customer",
                            id <= 10 ? 1 : 2,
                            "date",
                            Instant.parse("2030-03-%02dT15:30:00Z".formatted(id))));
            for (int line = 1; line <= 2; line++) {
                shop.insert("InvoiceLine", Map.of("id", 10 * id + line, "track", line, "quantity", 1));
                shop.link("Invoice", id, "lines", 10 * id + line);
            }
        }
    }

    private static void named(Entities shop, String type, String... names) {
        for (int id = 1; id <= names.length; id++) {
            shop.insert(type, Map.of("id", id, "name", names[id - 1]));
        }
    }
}
