package dev.larchdb.data.query;

import static dev.larchdb.data.query.Music.ids;
import static dev.larchdb.engine.eav.query.Aggregate.count;
import static dev.larchdb.engine.eav.query.Aggregate.max;
import static dev.larchdb.engine.eav.query.Aggregate.sum;
import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.callback.BeforeDeleteCallback;
import dev.larchdb.data.query.Music.Album;
import dev.larchdb.data.query.Music.Mood;
import dev.larchdb.data.query.Music.Studio;
import dev.larchdb.data.query.Music.Track;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.engine.eav.query.Update;
import java.math.BigDecimal;
import java.time.Year;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.mapping.callback.EntityCallbacks;

class CriteriaApiTest {
    interface Tracks extends LarchRepository<Track, Long> {
        default Page<Track> search(String text, Mood mood, Pageable pageable) {
            Criteria filter = Criteria.all();
            if (text != null) {
                filter = where("name")
                        .ignoringCase()
                        .containing(text)
                        .or(where("album.artist.name").is(text));
            }
            if (mood != null) {
                filter = filter.and(where("mood").is(mood));
            }
            return query().where(filter).page(pageable);
        }
    }

    private final Music music = new Music();
    private final Tracks tracks = music.repository(Tracks.class);

    @AfterEach
    void close() {
        music.close();
    }

    @Test
    void aFilterIsPutTogetherAtRunTime() {
        Pageable first = PageRequest.of(0, 10);

        assertThat(tracks.search(null, null, first)).hasSize(6);
        assertThat(ids(tracks.search("Nina", null, first))).containsExactly(3, 4, 6);
        assertThat(ids(tracks.search("SO", Mood.CALM, first))).containsExactly(1);
    }

    @Test
    void aQueryIsImmutableAndCanBeNarrowed() {
        EntityQuery<Track> lively =
                music.template.query(Track.class).where(where("mood").is(Mood.LIVELY));

        assertThat(ids(lively.orderBy(Sort.by("seconds")).skip(1).limit(1).list()))
                .containsExactly(3);
        assertThat(lively.where(where("composer").is("Simone").negate()).one().orElseThrow().id)
                .isEqualTo(4);
        assertThat(lively.first().orElseThrow().id).isEqualTo(3);
        assertThat(lively.count()).isEqualTo(3);
    }

    @Test
    void someAsksForOneAndTheSameMember() {
        EntityQuery<Album> albums = music.template.query(Album.class);
        Criteria apart =
                where("tracks.explicit").is(true).and(where("tracks.composer").is("Simone"));
        Criteria together = where("tracks")
                .some(where("explicit").is(true).and(where("composer").is("Simone")));

        assertThat(albums.where(apart).exists()).isTrue();
        assertThat(albums.where(together).exists()).isFalse();
        assertThat(albums.where(where("tracks").some(where("composer").is("Simone")))
                        .count())
                .isOne();
    }

    @Test
    void aggregatesAreExactAndComeBackAsJavaValues() {
        EntityQuery<Track> all = tracks.query();

        assertThat(all.sum("price")).isEqualTo("5.950");
        assertThat(all.avg("price")).contains(new BigDecimal("1.190"));
        assertThat(all.min("album.released", Year.class)).contains(Year.of(1959));
        assertThat(all.max("seconds", long.class)).contains(693L);
        assertThat(all.aggregate(count(), count("composer"), max("mood")).values())
                .containsExactly(6L, 4L, Mood.LIVELY);
        assertThat(all.where(Criteria.none()).sum("price")).isZero();
        assertThat(all.where(Criteria.none()).avg("price")).isEmpty();
    }

    @Test
    void groupsHaveJavaKeys() {
        List<Group> byMood = tracks.query().groupBy("mood").aggregate(count(), sum("price"));

        assertThat(byMood)
                .containsExactly(
                        new Group(Arrays.asList((Object) null), Arrays.asList(1L, null)),
                        new Group(List.of(Mood.CALM), List.of(2L, new BigDecimal("1.980"))),
                        new Group(List.of(Mood.LIVELY), List.of(3L, new BigDecimal("3.97"))));
    }

    @Test
    void aBulkUpdateConvertsItsValuesAndMakesLoadedObjectsStale() {
        Track stale = tracks.findById(4L).orElseThrow();
        long changed = tracks.query()
                .where(where("album.title").is("Pastel"))
                .update(Update.multiply("price", 2), Update.set("mood", Mood.CALM));
        tracks.query()
                .where(where("id").is(4))
                .update(
                        Update.set("tags", List.of("live")), Update.set("album", music.blue),
                        Update.set("studio", new Studio("Oslo", 2)), Update.set("composer", null));

        Track track = tracks.findById(4L).orElseThrow();
        assertThat(changed).isEqualTo(3);
        assertThat(Arrays.asList(track.price, track.mood, track.tags, track.album.title, track.studio, track.composer))
                .containsExactly(
                        new BigDecimal("2.98"), Mood.CALM, List.of("live"), "Blue", new Studio("Oslo", 2), null);
        assertThatThrownBy(() -> tracks.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Test
    void aBulkUpdateThatBreaksUniquenessChangesNothing() {
        assertThatThrownBy(() -> tracks.query().update(Update.set("name", "Same")))
                .isInstanceOf(DuplicateKeyException.class);
        assertThat(tracks.query().where(where("name").is("Same")).exists()).isFalse();
    }

    @Test
    void aBulkDeleteRunsCallbacks() {
        List<Track> announced = new ArrayList<>();
        music.template.setEntityCallbacks(EntityCallbacks.create(new BeforeDeleteCallback<Track>() {
            @Override
            public Track onBeforeDelete(Track track) {
                announced.add(track);
                return track;
            }
        }));

        long deleted = tracks.query().where(where("playlists").isEmpty()).delete();

        assertThat(deleted).isEqualTo(3);
        assertThat(ids(announced)).containsExactly(3, 5, 6);
        assertThat(ids(tracks.findAll())).containsExactly(1, 2, 4);
    }

    @Test
    void explainShowsThePlan() {
        String plan = tracks.query()
                .where(where("album.title").is("Blue").and(where("price").lessThan(1)))
                .orderBy(Sort.by("composer"))
                .limit(5)
                .explain();

        assertThat(plan).contains("top 5 by writer, id", "filter");
        assertThat(tracks.query().orderBy(Sort.by("seconds")).explain())
                .contains("in index order", "index Track(seconds)");
    }

    @Test
    void wrongUseIsRefusedWithThePath() {
        EntityQuery<Track> all = tracks.query();

        assertRefused(() -> all.where(where("colour").is("red")).list(), "Track has no property \"colour\"");
        assertRefused(() -> all.where(where("seconds").is("long")).count(), "Track.seconds");
        assertRefused(() -> all.where(where("album").is(new Album())).list(), "has no id");
        assertRefused(() -> all.sum("name"), "sum(name) needs numbers");
        assertRefused(() -> all.min("price", Integer.class), "cannot be given as");
        assertRefused(() -> all.update(Update.set("version", 7)), "it is an id or a version");
    }

    private static void assertRefused(ThrowingCallable call, String message) {
        assertThatThrownBy(call)
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining(message);
    }
}
