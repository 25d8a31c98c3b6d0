package dev.larchdb.data.query;

import static dev.larchdb.data.query.Music.ids;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.query.Music.Album;
import dev.larchdb.data.query.Music.Artist;
import dev.larchdb.data.query.Music.LiveTrack;
import dev.larchdb.data.query.Music.Mood;
import dev.larchdb.data.query.Music.Studio;
import dev.larchdb.data.query.Music.Track;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Year;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.Repository;

/** Each keyword and kind of path of a derived query, on the tracks of {@link Music}. */
class KeywordsTest {
    interface Tracks extends Repository<Track, Long> {
        List<Track> findByComposer(String composer);

        List<Track> readByComposer(Optional<String> composer);

        List<Track> findByComposerNot(String composer);

        List<Track> findByComposerIsNull();

        List<Track> findByComposerIsNotNull();

        List<Track> findByComposerExists();

        List<Track> findByComposerIn(Collection<String> composers);

        List<Track> findByComposerNotIn(String... composers);

        List<Track> findBySecondsIn(int... seconds);

        List<Track> findBySecondsBetween(long from, double to);

        List<Track> findBySecondsLessThan(Integer seconds);

        List<Track> findBySecondsLessThanEqual(int seconds);

        List<Track> findBySecondsGreaterThan(int seconds);

        List<Track> findBySecondsGreaterThanEqual(int seconds);

        List<Track> findByRecordedBefore(LocalDate day);

        List<Track> findByRecordedAfter(LocalDate day);

        List<Track> findByPrice(Number price);

        List<Track> findByMoodIn(Set<Mood> moods);

        List<Track> findByExplicitTrue();

        List<Track> findByExplicitFalse();

        List<Track> findByNameLike(String pattern);

        List<Track> findByComposerNotLike(String pattern);

        List<Track> findByNameStartingWith(String text);

        List<Track> findByNameEndingWith(String text);

        List<Track> findByNameContaining(String text);

        List<Track> findByComposerNotContaining(String text);

        List<Track> findByNameMatchesRegex(String regex);

        List<Track> findByTagsIsEmpty();

        List<Track> findByTagsIsNotEmpty();

        List<Track> findByTagsContaining(String tag);

        List<Track> findByTagsNotContaining(String tag);

        List<Track> findByNotesIsNotEmpty();

        List<Track> findByPlaylistsIsEmpty();

        List<Track> findByComposerIgnoreCase(String composer);

        List<Track> findByComposerInIgnoreCase(List<String> composers);

        List<Track> findByAlbumTitleIgnoreCase(String title);

        List<Track> findByStudioCityAndComposerAndSecondsAllIgnoreCase(String city, String composer, int seconds);

        List<Track> findByMoodAndSecondsLessThanOrComposer(Mood mood, int seconds, String composer);

        List<Track> findByStudio(Studio studio);

        List<Track> findByCreditsPerson(String person);

        List<Track> findByAlbum(Album album);

        List<Track> findByAlbumId(long id);

        List<Track> findByAlbumArtist(Ref<Artist> artist);

        @SuppressWarnings("IdentifierName")
        List<Track> findByAlbum_Released(Year year);

        List<Track> findByAlbumArtistName(String name);

        List<Track> findByAlbumTitleIsNull();

        List<Track> findDistinctByPlaylistsNameStartingWith(String start);

        List<Track> findByAlbumTracksName(String name);

        List<Track> findByOrderByAlbumArtistNameDescSecondsAsc();

        List<Track> findTop2ByOrderBySecondsDesc();

        List<Track> findByMoodOrderByStudioCity(Mood mood, Sort more, Limit limit);

        List<Track> findAllBy(Sort sort);

        List<LiveTrack> findLiveByMood(Mood mood);

        long countByMood(Mood mood);

        int countDistinctByTagsIn(List<String> tags);

        boolean existsByName(String name);
    }

    private static final Music MUSIC = new Music();
    private static final Tracks TRACKS = MUSIC.repository(Tracks.class);

    @AfterAll
    static void close() {
        MUSIC.close();
    }

    @Test
    void nullsFollowSql() {
        assertThat(ids(TRACKS.findByComposer("Davis"))).containsExactly(1);
        assertThat(ids(TRACKS.findByComposer(null))).containsExactly(3, 5);
        assertThat(ids(TRACKS.readByComposer(Optional.empty()))).containsExactly(3, 5);
        assertThat(ids(TRACKS.findByComposerIsNull())).containsExactly(3, 5);
        assertThat(ids(TRACKS.findByComposerNot("Davis"))).containsExactly(2, 4, 6);
        assertThat(ids(TRACKS.findByComposerNot(null))).containsExactly(1, 2, 4, 6);
        assertThat(ids(TRACKS.findByComposerIsNotNull())).containsExactly(1, 2, 4, 6);
        assertThat(ids(TRACKS.findByComposerExists())).containsExactly(1, 2, 4, 6);
        assertThat(TRACKS.findBySecondsLessThan(null)).isEmpty();
    }

    @Test
    void inAndNotInTakeCollectionsAndArrays() {
        assertThat(ids(TRACKS.findByComposerIn(Arrays.asList("Trad.", null, "Davis"))))
                .containsExactly(1, 4);
        assertThat(TRACKS.findByComposerIn(List.of())).isEmpty();
        assertThat(ids(TRACKS.findByComposerNotIn("Davis", "davis"))).containsExactly(4, 6);
        assertThat(ids(TRACKS.findBySecondsIn(200, 95, 200))).containsExactly(3, 5, 6);
        assertThat(ids(TRACKS.findByMoodIn(Set.of(Mood.CALM)))).containsExactly(1, 2);
    }

    @Test
    void comparisonsKnowTheirBounds() {
        assertThat(ids(TRACKS.findBySecondsBetween(200, 562))).containsExactly(1, 3, 5);
        assertThat(TRACKS.findBySecondsBetween(562, 200)).isEmpty();
        assertThat(ids(TRACKS.findBySecondsLessThan(200))).containsExactly(6);
        assertThat(ids(TRACKS.findBySecondsLessThanEqual(200))).containsExactly(3, 5, 6);
        assertThat(ids(TRACKS.findBySecondsGreaterThan(620))).containsExactly(2);
        assertThat(ids(TRACKS.findBySecondsGreaterThanEqual(620))).containsExactly(2, 4);
        assertThat(ids(TRACKS.findByRecordedBefore(LocalDate.of(1959, 1, 2)))).containsExactly(1);
        assertThat(ids(TRACKS.findByRecordedAfter(LocalDate.of(1965, 1, 3)))).containsExactly(4, 6);
        assertThat(ids(TRACKS.findByExplicitTrue())).containsExactly(3);
        assertThat(ids(TRACKS.findByExplicitFalse())).containsExactly(4);
    }

    @Test
    void numbersCompareByValue() {
        assertThat(ids(TRACKS.findByPrice(new BigDecimal("0.9900")))).containsExactly(1, 2);
        assertThat(ids(TRACKS.findByPrice(0.99))).containsExactly(1, 2);
    }

    @Test
    void onlyLikeHasWildcards() {
        assertThat(ids(TRACKS.findByNameLike("S_%a_"))).containsExactly(1, 4);
        assertThat(ids(TRACKS.findByNameLike("%\\%%"))).containsExactly(3);
        assertThat(ids(TRACKS.findByComposerNotLike("_avis"))).containsExactly(4, 6);
        assertThat(ids(TRACKS.findByNameStartingWith("So"))).containsExactly(1, 5);
        assertThat(TRACKS.findByNameStartingWith("S_")).isEmpty();
        assertThat(ids(TRACKS.findByNameEndingWith("re"))).containsExactly(3, 6);
        assertThat(ids(TRACKS.findByNameContaining("_"))).containsExactly(5);
        assertThat(ids(TRACKS.findByComposerNotContaining("vi"))).containsExactly(4, 6);
        assertThat(ids(TRACKS.findByNameMatchesRegex("S[a-z]+"))).containsExactly(4);
    }

    @Test
    void collectionsHaveMembersOrAreEmpty() {
        assertThat(ids(TRACKS.findByTagsIsEmpty())).containsExactly(3, 5, 6);
        assertThat(ids(TRACKS.findByTagsIsNotEmpty())).containsExactly(1, 2, 4);
        assertThat(ids(TRACKS.findByTagsContaining("modal"))).containsExactly(1, 2);
        assertThat(TRACKS.findByTagsContaining("mod")).isEmpty();
        assertThat(ids(TRACKS.findByTagsNotContaining("cool"))).containsExactly(2, 3, 4, 5, 6);
        assertThat(ids(TRACKS.findByNotesIsNotEmpty())).containsExactly(1);
        assertThat(ids(TRACKS.findByPlaylistsIsEmpty())).containsExactly(3, 5, 6);
    }

    @Test
    void caseIsIgnoredOnNestedPathsAndWhereItCanBe() {
        assertThat(ids(TRACKS.findByComposerIgnoreCase("DAVIS"))).containsExactly(1, 2);
        assertThat(ids(TRACKS.findByComposerInIgnoreCase(List.of("TRAD.", "simone"))))
                .containsExactly(4, 6);
        assertThat(ids(TRACKS.findByAlbumTitleIgnoreCase("bLUE"))).containsExactly(1, 2);
        assertThat(ids(TRACKS.findByStudioCityAndComposerAndSecondsAllIgnoreCase("new york", "DAVIS", 693)))
                .containsExactly(2);
    }

    @Test
    void andBindsTighterThanOr() {
        assertThat(ids(TRACKS.findByMoodAndSecondsLessThanOrComposer(Mood.LIVELY, 300, "Davis")))
                .containsExactly(1, 3, 6);
    }

    @Test
    void pathsGoThroughEmbeddedValuesLinksRefsAndInverses() {
        assertThat(ids(TRACKS.findByStudio(new Studio("Paris", 3)))).containsExactly(3);
        assertThat(ids(TRACKS.findByCreditsPerson("Chambers"))).containsExactly(1);
        assertThat(ids(TRACKS.findByAlbum(MUSIC.blue))).containsExactly(1, 2);
        assertThat(ids(TRACKS.findByAlbum(null))).containsExactly(5);
        assertThat(ids(TRACKS.findByAlbumId(2))).containsExactly(3, 4, 6);
        assertThat(ids(TRACKS.findByAlbumArtist(MUSIC.blue.artist))).containsExactly(1, 2);
        assertThat(ids(TRACKS.findByAlbum_Released(Year.of(1959)))).containsExactly(1, 2);
        assertThat(ids(TRACKS.findByAlbumArtistName("Nina"))).containsExactly(3, 4, 6);
        assertThat(ids(TRACKS.findByAlbumTitleIsNull())).containsExactly(5);
        assertThat(ids(TRACKS.findByAlbumTracksName("Encore"))).containsExactly(3, 4, 6);
        assertThat(ids(TRACKS.findDistinctByPlaylistsNameStartingWith("Evening")))
                .containsExactly(1, 2, 4);
    }

    @Test
    void ordersFollowPathsAndTheIdBreaksTies() {
        assertThat(ids(TRACKS.findByOrderByAlbumArtistNameDescSecondsAsc())).containsExactly(6, 3, 4, 1, 2, 5);
        assertThat(ids(TRACKS.findAllBy(Sort.by("albumTitle").descending()))).containsExactly(3, 4, 6, 1, 2, 5);
        assertThat(ids(TRACKS.findTop2ByOrderBySecondsDesc())).containsExactly(2, 4);
        assertThat(ids(TRACKS.findAllBy(Sort.by("seconds").descending()))).containsExactly(2, 4, 1, 3, 5, 6);
        assertThat(ids(TRACKS.findByMoodOrderByStudioCity(Mood.LIVELY, Sort.by("seconds"), Limit.of(2))))
                .containsExactly(4, 6);
        assertThat(TRACKS.findByMoodOrderByStudioCity(Mood.LIVELY, Sort.unsorted(), Limit.unlimited()))
                .hasSize(3);
    }

    @Test
    void nullsSortFirstUnlessTheSortSaysOtherwise() {
        Sort.Order composer = Sort.Order.asc("composer");
        assertThat(ids(TRACKS.findAllBy(Sort.by(composer)))).containsExactly(3, 5, 1, 6, 4, 2);
        assertThat(ids(TRACKS.findAllBy(Sort.by(composer.nullsLast().ignoreCase()))))
                .containsExactly(1, 2, 6, 4, 3, 5);
        assertThat(ids(TRACKS.findAllBy(Sort.by(composer.reverse().nullsFirst()))))
                .containsExactly(3, 5, 2, 4, 6, 1);
    }

    @Test
    void aSubclassAsTheResultKeepsToThatSubclass() {
        assertThat(TRACKS.findLiveByMood(Mood.LIVELY))
                .extracting(track -> track.venue)
                .containsExactly("Olympia");
        assertThat(TRACKS.findByComposer("Simone")).singleElement().isInstanceOf(LiveTrack.class);
    }

    @Test
    void countsAndExistenceNeedNoEntities() {
        assertThat(TRACKS.countByMood(Mood.LIVELY)).isEqualTo(3);
        assertThat(TRACKS.countDistinctByTagsIn(List.of("modal", "cool"))).isEqualTo(2);
        assertThat(TRACKS.existsByName("Encore")).isTrue();
        assertThat(TRACKS.existsByName("encore")).isFalse();
    }
}
