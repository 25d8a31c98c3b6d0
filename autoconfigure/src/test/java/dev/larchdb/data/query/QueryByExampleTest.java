package dev.larchdb.data.query;

import static dev.larchdb.data.query.Music.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.query.Music.Album;
import dev.larchdb.data.query.Music.LiveTrack;
import dev.larchdb.data.query.Music.Mood;
import dev.larchdb.data.query.Music.Studio;
import dev.larchdb.data.query.Music.Track;
import dev.larchdb.data.repository.LarchRepository;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.domain.ExampleMatcher.StringMatcher;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;

class QueryByExampleTest {
    interface Tracks extends LarchRepository<Track, Long> {}

    record Name(String name) {}

    private static final Music MUSIC = new Music();

    private final Tracks tracks = MUSIC.repository(Tracks.class);
    private final Track probe = new Track();

    @AfterAll
    static void close() {
        MUSIC.close();
    }

    @Test
    void theValuesThatAreSetMustAllMatch() {
        assertThat(tracks.count(Example.of(probe))).isEqualTo(6);
        probe.mood = Mood.LIVELY;
        assertThat(ids(tracks.findAll(Example.of(probe), Sort.by("seconds")))).containsExactly(6, 3, 4);
        assertThat(tracks.findAll(Example.of(probe), PageRequest.of(0, 2)).getTotalElements())
                .isEqualTo(3);
        assertThatThrownBy(() -> tracks.findOne(Example.of(probe)))
                .isInstanceOf(IncorrectResultSizeDataAccessException.class);
        probe.seconds = 200;
        assertThat(tracks.findOne(Example.of(probe)).orElseThrow().id).isEqualTo(3);
        probe.composer = "Davis";
        assertThat(tracks.exists(Example.of(probe))).isFalse();
        assertThat(find(ExampleMatcher.matchingAny().withIgnorePaths("mood"))).containsExactly(1, 3, 5);
    }

    @Test
    void stringsMatchAsTheMatcherSays() {
        probe.name = "so";
        ExampleMatcher anyCase = ExampleMatcher.matching().withIgnoreCase();
        assertThat(find(anyCase)).isEmpty();
        assertThat(find(anyCase.withStringMatcher(StringMatcher.STARTING))).containsExactly(1, 5);
        assertThat(find(anyCase.withMatcher("name", name -> name.endsWith().transform(text -> text.map(so -> "RE")))))
                .containsExactly(3, 6);
        probe.name = "%";
        assertThat(find(anyCase.withStringMatcher(StringMatcher.CONTAINING))).containsExactly(3);
        probe.name = "e.*e";
        assertThat(find(anyCase.withStringMatcher(StringMatcher.REGEX))).containsExactly(6);
    }

    @Test
    void nullsCanBeAskedFor() {
        probe.seconds = 200;
        assertThat(find(ExampleMatcher.matching().withIncludeNullValues().withIgnorePaths("id", "version", "name")))
                .containsExactly(5);
    }

    @Test
    void linksAndEmbeddedValuesMatchByTheirProperties() {
        probe.album = new Album();
        probe.album.title = "Pastel";
        probe.album.artist = MUSIC.pastel.artist;
        probe.studio = new Studio("Paris", 0);
        assertThat(find(ExampleMatcher.matching().withIgnorePaths("studio.room")))
                .containsExactly(3, 6);
    }

    @Test
    void aProbeOfASubclassFindsOnlyThatSubclass() {
        LiveTrack live = new LiveTrack();
        assertThat(ids(tracks.findAll(Example.of(live)))).containsExactly(6);
        live.venue = "Elsewhere";
        assertThat(MUSIC.template.query(Track.class).matching(Example.of(live)).list())
                .isEmpty();
    }

    @Test
    void theFluentApiSortsLimitsAndProjects() {
        probe.mood = Mood.LIVELY;
        List<Name> names = tracks.findBy(
                Example.of(probe),
                query -> query.sortBy(Sort.by("name")).limit(2).as(Name.class).all());

        assertThat(names).containsExactly(new Name("100% Pure"), new Name("Encore"));
        assertThat(bySeconds(query -> query.project("name").firstValue()).id).isEqualTo(6);
        assertThat(ids(bySeconds(query -> query.stream().toList()))).containsExactly(6, 3, 4);
        assertThat(ids(bySeconds(query -> query.page(PageRequest.of(1, 2))))).containsExactly(4);
        assertThat(ids(bySeconds(query -> query.slice(PageRequest.of(1, 2, Sort.by("id"))))))
                .containsExactly(6);
        assertThat(ids(bySeconds(query -> query.limit(2).scroll(ScrollPosition.offset(0)))))
                .containsExactly(3, 4);
        assertThat(this.<Long>bySeconds(FetchableFluentQuery::count)).isEqualTo(3);
    }

    private <R> R bySeconds(Function<FetchableFluentQuery<Track>, R> work) {
        return tracks.findBy(Example.of(probe), query -> work.apply(query.sortBy(Sort.by("seconds"))));
    }

    private List<Integer> find(ExampleMatcher matcher) {
        return ids(tracks.findAll(Example.of(probe, matcher)));
    }
}
