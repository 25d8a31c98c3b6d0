package dev.larchdb.data.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.query.Music.Album;
import dev.larchdb.data.query.Music.Artist;
import dev.larchdb.data.query.Music.Mood;
import dev.larchdb.data.query.Music.Track;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.Repository;

class ProjectionsTest {
    record Listing(String name, int seconds, String albumTitle) {}

    interface Summary {
        String getName();

        Optional<String> getComposer();

        AlbumTitle getAlbum();
    }

    interface AlbumTitle {
        String getTitle();
    }

    interface Tracks extends Repository<Track, Long> {
        List<Listing> findByMood(Mood mood);

        Stream<Summary> findBySeconds(int seconds);

        <T> T findByName(String name, Class<T> type);

        Page<Price> findDistinctByPriceNotNull(Pageable pageable);
    }

    public interface Label {
        @Value("#{target.name + '!'}")
        String getLabel();
    }

    record Price(double price) {}

    record Name(String name) {}

    record City(String city) {}

    record Role(String role) {}

    record Details(
            Long id, Mood mood, City studio, Set<String> tags, List<Role> credits, List<Name> playlists, Album album) {}

    record Links(Long album, Ref<Artist> albumArtist) {}

    interface TrackView {
        String getName();

        AlbumView getAlbum();
    }

    interface AlbumView {
        List<TrackView> getTracks();
    }

    record Endless(EndlessAlbum album) {}

    record EndlessAlbum(List<Endless> tracks) {}

    private static final Music MUSIC = new Music();
    private static final Tracks TRACKS = MUSIC.repository(Tracks.class);

    @AfterAll
    static void close() {
        MUSIC.close();
    }

    @Test
    void aRecordTakesPropertiesAndFlattenedPaths() {
        assertThat(TRACKS.findByMood(Mood.CALM))
                .containsExactly(new Listing("So What", 562, "Blue"), new Listing("All Blues", 693, "Blue"));
    }

    @Test
    void anInterfaceNestsAndWrapsMissingValues() {
        try (Stream<Summary> stream = TRACKS.findBySeconds(200)) {
            List<Summary> found = stream.toList();
            assertThat(found).extracting(Summary::getName).containsExactly("100% Pure", "Solo_Take");
            assertThat(found.get(0).getComposer()).isEmpty();
            assertThat(found.get(0).getAlbum().getTitle()).isEqualTo("Pastel");
            assertThat(found.get(1).getAlbum()).isNull();
        }
    }

    @Test
    void theCallerCanChooseTheProjection() {
        assertThat(TRACKS.findByName("Encore", Name.class)).isEqualTo(new Name("Encore"));
        assertThat(TRACKS.findByName("Encore", Track.class).seconds).isEqualTo(95);
        assertThat(TRACKS.findByName("Encore", Summary.class).getComposer()).contains("Simone");
    }

    @Test
    void anOpenProjectionSeesTheWholeEntity() {
        assertThat(TRACKS.findByName("Encore", Label.class).getLabel()).isEqualTo("Encore!");
    }

    @Test
    void embeddedValuesCollectionsAndLinksAreProjectedToo() {
        Details details = TRACKS.findByName("So What", Details.class);
        Links links = TRACKS.findByName("So What", Links.class);

        assertThat(details.id()).isEqualTo(1);
        assertThat(details.mood()).isEqualTo(Mood.CALM);
        assertThat(details.studio()).isEqualTo(new City("New York"));
        assertThat(details.tags()).containsExactly("modal", "cool");
        assertThat(details.credits()).containsExactly(new Role("piano"), new Role("bass"));
        assertThat(details.playlists()).containsExactly(new Name("Evening"), new Name("Evening, longer"));
        assertThat(details.album().tracks).hasSize(2);
        assertThat(links.album()).isEqualTo(1);
        assertThat(links.albumArtist().get().name()).isEqualTo("Miles");
    }

    @Test
    void aProjectionLeavesTheLyricsUnread() {
        assertThat(MUSIC.itemsRead(() -> TRACKS.findByName("So What", Track.class)))
                .isGreaterThan(250);
        assertThat(MUSIC.itemsRead(() -> TRACKS.findByName("So What", Listing.class)))
                .isLessThan(40);
        assertThat(MUSIC.itemsRead(() -> TRACKS.findByName("So What", Summary.class)))
                .isLessThan(40);
    }

    @Test
    void distinctProjectionsArePagedAndCounted() {
        Page<Price> page = TRACKS.findDistinctByPriceNotNull(PageRequest.of(0, 3, Sort.by("price")));

        assertThat(page).containsExactly(new Price(0.49), new Price(0.99), new Price(1.49));
        assertThat(page.getTotalElements()).isEqualTo(4);
    }

    @Test
    void interfacesMayFormACycleButRecordsMayNot() {
        TrackView view = TRACKS.findByName("All Blues", TrackView.class);

        assertThat(view.getAlbum().getTracks().get(0).getAlbum().getTracks())
                .extracting(TrackView::getName)
                .containsExactly("So What", "All Blues");
        assertThatThrownBy(() -> TRACKS.findByName("All Blues", Endless.class))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("more than 200 levels");
    }
}
