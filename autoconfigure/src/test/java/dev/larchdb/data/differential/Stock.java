package dev.larchdb.data.differential;

import dev.larchdb.data.differential.Store.*;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Supplier;

/** Random entities that link only to each other, and each only to earlier ones. The same seed gives equal objects. */
final class Stock {
    private final Dice dice;
    private final long firstId;
    private final List<Named> all = new ArrayList<>();

    private Stock(long seed, long firstId) {
        this.dice = new Dice(seed);
        this.firstId = firstId;
    }

    /** Returns some dozens of entities, whose ids count from the given one for each type. */
    static List<Named> of(long seed, long firstId) {
        Stock stock = new Stock(seed, firstId);
        stock.add(5, Profile::new);
        stock.add(6, stock::artist);
        stock.add(8, stock::album);
        stock.add(20, stock::track);
        stock.add(5, stock::playlist);
        stock.add(12, stock::sale);
        return stock.all;
    }

    private void add(int count, Supplier<Named> make) {
        for (int i = 0; i < count; i++) {
            Named entity = make.get();
            entity.id = firstId + i;
            entity.name = dice.orNull(dice.text());
            all.add(entity);
        }
    }

    private Artist artist() {
        Artist artist = new Artist();
        artist.born = dice.orNull(dice.date());
        artist.address = dice.orNull(address());
        artist.mentor = dice.orNull(any(Artist.class));
        Profile profile = any(Profile.class);
        if (profile.artist == null) {
            profile.artist = artist;
            artist.profile = profile;
        }
        return artist;
    }

    private Album album() {
        Album album = new Album();
        album.released = dice.orNull(dice.whole());
        album.genre = dice.orNull(dice.genre());
        album.artist = dice.orNull(any(Artist.class));
        dice.some(0, 3, dice::text).forEach(critic -> album.ratings.put(critic, dice.whole()));
        album.studios = dice.some(0, 2, this::address);
        return album;
    }

    private Track track() {
        Track track = dice.oneIn(3) ? new Track() : dice.oneIn(3) ? speech() : song();
        track.side = dice.orNull((byte) dice.whole());
        track.disc = dice.orNull((short) dice.whole());
        track.seconds = dice.orNull(dice.whole());
        track.plays = dice.orNull((long) dice.whole());
        track.bytes = dice.orNull(BigInteger.valueOf(dice.whole()));
        track.peak = dice.orNull(dice.fraction().floatValue());
        track.gain = dice.orNull(dice.fraction().doubleValue());
        track.price = dice.orNull(dice.fraction());
        track.live = dice.orNull(dice.oneIn(2));
        track.genre = dice.orNull(dice.genre());
        track.added = dice.orNull(dice.date());
        track.starts = dice.orNull(dice.time());
        track.played = dice.orNull(dice.dateTime());
        track.checked = dice.orNull(dice.instant());
        track.tags = new HashSet<>(dice.some(0, 3, dice::text));
        track.marks = dice.some(0, 3, dice::whole);
        track.album = dice.orNull(any(Album.class));
        return track;
    }

    private Song song() {
        Song song = new Song();
        song.verses = dice.orNull(dice.whole());
        song.singer = dice.orNull(any(Artist.class));
        return song;
    }

    private Speech speech() {
        Speech speech = new Speech();
        speech.topic = dice.orNull(dice.text());
        return speech;
    }

    private Playlist playlist() {
        Playlist playlist = new Playlist();
        playlist.tracks = new ArrayList<>(new LinkedHashSet<>(dice.some(0, 7, () -> any(Track.class))));
        playlist.queue = dice.some(0, 5, () -> any(Track.class));
        if (playlist.queue.size() > 1) {
            playlist.queue.add(dice.among(playlist.queue));
        }
        playlist.fans = new HashSet<>(dice.some(0, 3, () -> any(Artist.class)));
        return playlist;
    }

    private Sale sale() {
        Sale sale = new Sale();
        sale.quantity = dice.orNull(dice.whole());
        sale.price = dice.orNull(dice.fraction());
        sale.sold = dice.orNull(dice.date());
        sale.address = dice.orNull(address());
        sale.track = dice.orNull(any(Track.class));
        return sale;
    }

    /** Never one whose parts are all null, which Hibernate cannot tell from none. */
    private Address address() {
        String city = dice.orNull(dice.text());
        return new Address(city, city == null ? Integer.valueOf(dice.whole()) : dice.orNull(dice.whole()));
    }

    private <T> T any(Class<T> type) {
        List<T> made = all.stream().filter(type::isInstance).map(type::cast).toList();
        return made.isEmpty() ? null : dice.among(made);
    }
}
