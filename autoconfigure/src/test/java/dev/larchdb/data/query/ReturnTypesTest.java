package dev.larchdb.data.query;

import static dev.larchdb.data.query.Music.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.query.Music.Mood;
import dev.larchdb.data.query.Music.Track;
import dev.larchdb.data.repository.LarchRepository;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.util.Streamable;

class ReturnTypesTest {
    interface Tracks extends LarchRepository<Track, Long> {
        Optional<Track> findByNameIgnoreCase(String name);

        Page<Track> findBySecondsGreaterThan(int seconds, Pageable pageable);

        List<Track> findTop3ByAlbumArtistNameOrderBySecondsDesc(String artist);

        long deleteByAlbumTitle(String title);

        Track findBySeconds(int seconds);

        Track findFirstBySeconds(int seconds);

        Set<Track> readByMood(Mood mood);

        Track[] getByMood(Mood mood);

        Streamable<Track> queryByMood(Mood mood);

        CompletableFuture<List<Track>> searchByMood(Mood mood);

        List<Track> findByMood(Mood mood, Pageable pageable);

        Slice<Track> findSliceByMood(Mood mood, Pageable pageable);

        Page<Track> findTop3By(Pageable pageable);

        Stream<Track> streamByOrderBySeconds();

        long countBySecondsGreaterThan(int seconds);

        List<Track> removeByMood(Mood mood);

        Optional<Track> removeBySeconds(int seconds);

        void deleteByName(String name);

        @Override
        Tracks asOf(long commit);
    }

    private final Music music = new Music();
    private final Tracks tracks = music.repository(Tracks.class);

    @AfterEach
    void close() {
        music.close();
    }

    @Test
    void aSingleResultIsThereOrNotAndNeverOneOfSeveral() {
        assertThat(tracks.findByNameIgnoreCase("so what").orElseThrow().album.title)
                .isEqualTo("Blue");
        assertThat(tracks.findByNameIgnoreCase("none")).isEmpty();
        assertThat(tracks.findBySeconds(1)).isNull();
        assertThat(tracks.findFirstBySeconds(200).id).isEqualTo(3);
        assertThatThrownBy(() -> tracks.findBySeconds(200))
                .isInstanceOf(IncorrectResultSizeDataAccessException.class)
                .hasMessageContaining("Track where seconds = 200");
    }

    @Test
    void manyResultsComeInAnyCollection() {
        assertThat(ids(tracks.readByMood(Mood.CALM))).containsExactly(1, 2);
        assertThat(ids(List.of(tracks.getByMood(Mood.CALM)))).containsExactly(1, 2);
        assertThat(ids(tracks.queryByMood(Mood.CALM))).containsExactly(1, 2);
        assertThat(ids(tracks.searchByMood(Mood.CALM).join())).containsExactly(1, 2);
        assertThat(ids(tracks.findByMood(Mood.LIVELY, PageRequest.of(1, 2)))).containsExactly(6);
    }

    @Test
    void withinOneResultAnEntityIsOneObject() {
        List<Track> longest = tracks.findTop3ByAlbumArtistNameOrderBySecondsDesc("Nina");

        assertThat(ids(longest)).containsExactly(4, 3, 6);
        assertThat(longest.get(0).album).isSameAs(longest.get(1).album);
    }

    @Test
    void aPageKnowsItsTotal() {
        Page<Track> page = tracks.findBySecondsGreaterThan(100, PageRequest.of(1, 2, Sort.by("name")));

        assertThat(ids(page)).containsExactly(4, 1);
        assertThat(page.getTotalElements()).isEqualTo(5);
        assertThat(tracks.findBySecondsGreaterThan(100, PageRequest.of(9, 2)).getTotalElements())
                .isEqualTo(5);
        assertThat(ids(tracks.findAll(PageRequest.of(1, 4)))).containsExactly(5, 6);
    }

    @Test
    void pagesKeepWithinTop() {
        assertThat(ids(tracks.findTop3By(PageRequest.of(1, 2)))).containsExactly(3);
        assertThat(tracks.findTop3By(PageRequest.of(0, 2)).getTotalElements()).isEqualTo(3);
    }

    @Test
    void aSliceKnowsWhetherMoreFollow() {
        assertThat(tracks.findSliceByMood(Mood.LIVELY, PageRequest.of(0, 2)).hasNext())
                .isTrue();
        Slice<Track> all = tracks.findSliceByMood(Mood.LIVELY, PageRequest.of(0, 3));
        assertThat(ids(all)).containsExactly(3, 4, 6);
        assertThat(all.hasNext()).isFalse();
    }

    @Test
    void unpagedGivesEverythingInItsOrder() {
        Pageable unpaged = Pageable.unpaged(Sort.by("seconds"));

        assertThat(ids(tracks.findBySecondsGreaterThan(200, unpaged))).containsExactly(1, 4, 2);
        assertThat(ids(tracks.findSliceByMood(Mood.LIVELY, unpaged))).containsExactly(6, 3, 4);
        assertThat(tracks.findAll(Pageable.unpaged()).getTotalElements()).isEqualTo(6);
    }

    @Test
    void aSortThatNamesNoPropertyIsRefused() {
        assertThatThrownBy(() -> tracks.findAll(Sort.by("album.colour")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Album has no property \"colour\"");
    }

    @Test
    void aStreamHoldsOneSnapshotUntilItIsClosed() {
        List<Track> seen = new ArrayList<>();
        try (Stream<Track> stream = tracks.streamByOrderBySeconds()) {
            Iterator<Track> each = stream.iterator();
            seen.add(each.next());
            tracks.deleteAll();
            assertThat(music.database.statistics().openSnapshots()).isOne();
            each.forEachRemaining(seen::add);
        }
        assertThat(ids(seen)).containsExactly(6, 3, 5, 1, 4, 2);
        assertThat(music.database.statistics().openSnapshots()).isZero();
    }

    @Test
    void aStreamInATransactionGivesEachEntityOnceWhileItsOrderChanges() {
        music.transactions.executeWithoutResult(status -> {
            try (Stream<Track> stream = tracks.streamByOrderBySeconds()) {
                stream.limit(50).forEach(track -> {
                    track.seconds += 1000;
                    tracks.save(track);
                });
            }
        });
        assertThat(tracks.findAll())
                .extracting(track -> track.seconds)
                .containsExactly(1562, 1693, 1200, 1620, 1200, 1095);
    }

    @Test
    void streamsCountsAndDeepPagesReadLittle() {
        music.addTracks(2000);
        Pageable deep = PageRequest.of(900, 2, Sort.by("seconds"));

        assertThat(music.itemsRead(() -> tracks.countBySecondsGreaterThan(1000)))
                .isZero();
        assertThat(music.itemsRead(() -> tracks.findBySecondsGreaterThan(1000, deep)))
                .isBetween(2L, 25L);
        assertThat(music.itemsRead(() -> tracks.findAll(PageRequest.of(900, 2))))
                .isBetween(2L, 25L);
        assertThat(music.itemsRead(() -> {
                    try (Stream<Track> stream = tracks.streamByOrderBySeconds()) {
                        assertThat(stream.findFirst()).isPresent();
                    }
                }))
                .isLessThan(40);
        assertThat(ids(tracks.findBySecondsGreaterThan(1000, deep))).containsExactly(1900, 1901);
    }

    @Test
    void deletesReturnTheirCountTheirEntitiesOrNothing() {
        assertThatThrownBy(() -> tracks.removeBySeconds(200))
                .isInstanceOf(IncorrectResultSizeDataAccessException.class);
        assertThat(tracks.deleteByAlbumTitle("Blue")).isEqualTo(2);
        assertThat(tracks.removeBySeconds(95).orElseThrow().name).isEqualTo("Encore");
        assertThat(ids(tracks.removeByMood(Mood.LIVELY))).containsExactly(3, 4);
        assertThat(ids(tracks.findAll())).containsExactly(5);
        tracks.deleteByName("Solo_Take");
        assertThat(tracks.count()).isZero();
    }

    @Test
    void aQuerySeesTheWritesOfItsTransactionAndADeleteRollsBack() {
        music.transactions.executeWithoutResult(status -> {
            tracks.deleteByAlbumTitle("Blue");
            assertThat(tracks.readByMood(Mood.CALM)).isEmpty();
            status.setRollbackOnly();
        });
        assertThat(tracks.readByMood(Mood.CALM)).hasSize(2);
    }

    @Test
    void queriesReachThePast() {
        long before = music.database.history().latest();
        tracks.deleteByAlbumTitle("Blue");

        assertThat(ids(tracks.asOf(before).readByMood(Mood.CALM))).containsExactly(1, 2);
        assertThat(tracks.asOf(0).readByMood(Mood.CALM)).isEmpty();
    }
}
