package dev.larchdb.data.query;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.larchdb.data.query.Music.Track;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.geo.Point;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.query.QueryCreationException;

class BadMethodsTest {
    interface Misspelt extends Repository<Track, Long> {
        List<Track> findByAlbumTitel(String title);
    }

    interface NoQuery extends Repository<Track, Long> {
        List<Track> bestSellers();
    }

    interface Geospatial extends Repository<Track, Long> {
        List<Track> findByStudioNear(Point point);
    }

    interface TooFew extends Repository<Track, Long> {
        List<Track> findBySecondsBetween(int from);
    }

    interface Mistyped extends Repository<Track, Long> {
        List<Track> findBySeconds(String seconds);
    }

    interface InWithoutCollection extends Repository<Track, Long> {
        List<Track> findByNameIn(String name);
    }

    interface MistypedElements extends Repository<Track, Long> {
        List<Track> findByNameIn(List<Integer> names);
    }

    interface CollectionWithoutIn extends Repository<Track, Long> {
        List<Track> findByName(List<String> names);
    }

    interface LikeOnNumber extends Repository<Track, Long> {
        List<Track> findBySecondsLike(String pattern);
    }

    interface CaseOfNumber extends Repository<Track, Long> {
        List<Track> findBySecondsIgnoreCase(int seconds);
    }

    interface TrueText extends Repository<Track, Long> {
        List<Track> findByNameTrue();
    }

    interface OrderByMany extends Repository<Track, Long> {
        List<Track> findByOrderByPlaylistsName();
    }

    interface CountAsText extends Repository<Track, Long> {
        String countByName(String name);
    }

    interface ExistsAsEntity extends Repository<Track, Long> {
        Track existsByName(String name);
    }

    interface EntityAsText extends Repository<Track, Long> {
        List<String> findByName(String name);
    }

    interface PositionWithoutWindow extends Repository<Track, Long> {
        List<Track> findByName(String name, ScrollPosition position);
    }

    record Coloured(String colour) {}

    interface UnknownInProjection extends Repository<Track, Long> {
        List<Coloured> findByName(String name);
    }

    record Dated(LocalDate seconds) {}

    interface MistypedProjection extends Repository<Track, Long> {
        List<Dated> findByName(String name);
    }

    private static final Music MUSIC = new Music();

    @AfterAll
    static void close() {
        MUSIC.close();
    }

    static Stream<Arguments> repositories() {
        return Stream.of(
                arguments(Misspelt.class, "Album has no property \"titel\""),
                arguments(NoQuery.class, "write a default method"),
                arguments(Geospatial.class, "no geospatial queries"),
                arguments(TooFew.class, "asks for 2 arguments, but it has 1"),
                arguments(Mistyped.class, "'seconds' has the type Integer, but the parameter has String"),
                arguments(InWithoutCollection.class, "need a collection or an array"),
                arguments(MistypedElements.class, "'name' has the type String, but the parameter has Integer"),
                arguments(CollectionWithoutIn.class, "add In"),
                arguments(LikeOnNumber.class, "Track.seconds is not text"),
                arguments(CaseOfNumber.class, "cannot ignore case"),
                arguments(TrueText.class, "need a boolean"),
                arguments(OrderByMany.class, "Cannot sort by 'playlists.name'"),
                arguments(CountAsText.class, "must return a number"),
                arguments(ExistsAsEntity.class, "must return a boolean"),
                arguments(EntityAsText.class, "cannot be given as a String"),
                arguments(PositionWithoutWindow.class, "domain.Window"),
                arguments(UnknownInProjection.class, "Coloured.colour cannot be filled"),
                arguments(MistypedProjection.class, "Dated.seconds cannot be filled"));
    }

    @ParameterizedTest
    @MethodSource("repositories")
    void aMethodThatCannotWorkFailsAtStartUpByName(Class<?> repository, String reason) {
        assertThatThrownBy(() -> MUSIC.repository(repository))
                .isInstanceOf(QueryCreationException.class)
                .hasMessageContaining(repository.getSimpleName() + "." + repository.getDeclaredMethods()[0].getName())
                .hasMessageContaining(reason);
    }
}
