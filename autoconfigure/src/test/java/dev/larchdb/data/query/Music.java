package dev.larchdb.data.query;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.internal.space.Keys;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Six tracks on two albums, in a database of their own.
 *
 * <pre>
 * id  name       composer  seconds  price  mood    album (artist)   tags          studio
 * 1   So What    Davis     562      0.99   CALM    Blue (Miles)     modal, cool   New York
 * 2   All Blues  davis     693      0.990  CALM    Blue (Miles)     modal         New York
 * 3   100% Pure  -         200      1.99   LIVELY  Pastel (Nina)    (empty)       Paris
 * 4   Sinnerman  Trad.     620      1.49   LIVELY  Pastel (Nina)    gospel        -
 * 5   Solo_Take  -         200      -      -       -                -             -
 * 6   Encore     Simone    95       0.49   LIVELY  Pastel (Nina)    -             Paris      a LiveTrack
 * </pre>
 */
final class Music implements AutoCloseable {
    enum Mood {
        LIVELY,
        CALM
    }

    record Studio(String city, int room) {}

    record Credit(String role, String person) {}

    @Entity
    record Artist(@Id Long id, String name) {}

    @Entity
    static class Album {
        @Id
        Long id;

        @Indexed
        String title;

        Year released;

        @Link
        Ref<Artist> artist;

        @Inverse("album")
        Set<Track> tracks = new HashSet<>();
    }

    @Entity
    static class Track {
        @Id
        Long id;

        @Version
        Long version;

        @Indexed(unique = true, ignoreCase = true)
        String name;

        @Attribute(name = "writer")
        String composer;

        @Indexed
        Integer seconds;

        BigDecimal price;
        Mood mood;
        Boolean explicit;
        LocalDate recorded;
        List<String> tags;
        Studio studio;
        List<Credit> credits;
        Map<String, String> notes;
        String lyrics;

        @Link
        Album album;

        @Inverse("tracks")
        Set<Playlist> playlists = new HashSet<>();

        public String getName() {
            return name;
        }
    }

    @Entity
    static class LiveTrack extends Track {
        String venue;
    }

    @Entity
    static class Playlist {
        @Id
        Long id;

        String name;

        @Link
        List<Track> tracks = new ArrayList<>();
    }

    final LarchDatabase database = LarchDatabase.inMemory();
    final LarchTemplate template = new LarchTemplate(database);
    final TransactionTemplate transactions = new TransactionTemplate(new LarchTransactionManager(database));
    final Album blue = album(1, "Blue", 1959, "Miles");
    final Album pastel = album(2, "Pastel", 1965, "Nina");

    Music() {
        Track soWhat = fill(new Track(), 1, "So What", "Davis", 562, "0.99", Mood.CALM, blue, "New York");
        soWhat.tags = List.of("modal", "cool");
        soWhat.credits = List.of(new Credit("piano", "Evans"), new Credit("bass", "Chambers"));
        soWhat.notes = Map.of("take", "3");
        soWhat.lyrics = "la ".repeat(100_000);
        Track allBlues = fill(new Track(), 2, "All Blues", "davis", 693, "0.990", Mood.CALM, blue, "New York");
        allBlues.tags = List.of("modal");
        Track pure = fill(new Track(), 3, "100% Pure", null, 200, "1.99", Mood.LIVELY, pastel, "Paris");
        pure.tags = List.of();
        pure.explicit = true;
        Track sinnerman = fill(new Track(), 4, "Sinnerman", "Trad.", 620, "1.49", Mood.LIVELY, pastel, null);
        sinnerman.tags = List.of("gospel");
        sinnerman.explicit = false;
        Track solo = fill(new Track(), 5, "Solo_Take", null, 200, null, null, null, null);
        LiveTrack encore = fill(new LiveTrack(), 6, "Encore", "Simone", 95, "0.49", Mood.LIVELY, pastel, "Paris");
        encore.venue = "Olympia";
        template.saveAll(List.of(soWhat, allBlues, pure, sinnerman, solo, encore));
        playlist(1, "Evening", soWhat, sinnerman);
        playlist(2, "Evening, longer", allBlues, soWhat);
    }

    <R> R repository(Class<R> type) {
        return new LarchRepositoryFactory(template).getRepository(type);
    }

    /** Adds tracks from id 100 on, whose length in seconds is 1,000 more than their id. */
    void addTracks(int count) {
        List<Track> more = new ArrayList<>();
        for (int id = 100; id < 100 + count; id++) {
            more.add(fill(new Track(), id, "Take " + id, null, 1000 + id, "1", null, null, null));
        }
        template.saveAll(more);
    }

    long itemsRead(Runnable work) {
        return transactions.execute(status -> {
            Keys keys = Keys.of(Templates.sessionsOf(template).access().current());
            long before = keys.keysRead();
            work.run();
            return keys.keysRead() - before;
        });
    }

    static List<Integer> ids(Iterable<? extends Track> tracks) {
        List<Integer> ids = new ArrayList<>();
        tracks.forEach(track -> ids.add(track.id.intValue()));
        return ids;
    }

    @Override
    public void close() {
        database.close();
    }

    private Album album(long id, String title, int year, String artist) {
        Album album = new Album();
        album.id = id;
        album.title = title;
        album.released = Year.of(year);
        album.artist = Ref.of(template.save(new Artist(id, artist)));
        return template.save(album);
    }

    private void playlist(long id, String name, Track... tracks) {
        Playlist playlist = new Playlist();
        playlist.id = id;
        playlist.name = name;
        playlist.tracks.addAll(List.of(tracks));
        template.save(playlist);
    }

    private static <T extends Track> T fill(
            T track,
            long id,
            String name,
            String composer,
            int seconds,
            String price,
            Mood mood,
            Album album,
            String city) {
        track.id = id;
        track.name = name;
        track.composer = composer;
        track.seconds = seconds;
        track.price = price == null ? null : new BigDecimal(price);
        track.mood = mood;
        track.album = album;
        track.recorded = album == null ? null : album.released.atDay((int) id);
        track.studio = city == null ? null : new Studio(city, (int) id);
        return track;
    }
}
