package dev.larchdb.data.query;

import static dev.larchdb.data.query.Music.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.data.domain.Sort.Order.asc;
import static org.springframework.data.domain.Sort.Order.desc;

import dev.larchdb.data.query.Music.Track;
import dev.larchdb.data.repository.LarchRepository;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.support.WindowIterator;

class ScrollingTest {
    interface Tracks extends LarchRepository<Track, Long> {
        Window<Track> findFirst2ByOrderBySeconds(ScrollPosition position);

        Window<Track> findBy(ScrollPosition position, Sort sort, Limit limit);
    }

    private final Music music = new Music();
    private final Tracks tracks = music.repository(Tracks.class);

    @AfterEach
    void close() {
        music.close();
    }

    static Stream<Sort> sorts() {
        return Stream.of(
                Sort.unsorted(),
                Sort.by(desc("id")),
                Sort.by(desc("seconds")),
                Sort.by(asc("composer").ignoreCase().nullsLast()),
                Sort.by(desc("mood"), asc("studio.city"), desc("price")),
                Sort.by(asc("album.released"), desc("explicit").nullsFirst()),
                Sort.by(desc("album")));
    }

    @ParameterizedTest
    @MethodSource("sorts")
    void everyWayOfScrollingMeetsEachEntityOnceInOrder(Sort sort) {
        List<Integer> expected = ids(tracks.findAll(sort));
        for (int size : List.of(1, 4, 6)) {
            assertThat(scroll(ScrollPosition.offset(), sort, size)).isEqualTo(expected);
            assertThat(scroll(ScrollPosition.keyset(), sort, size)).isEqualTo(expected);
            assertThat(scroll(ScrollPosition.keyset().backward(), sort, size)).isEqualTo(expected);
        }
    }

    @Test
    void aKeysetPositionOutlivesItsEntityAndCanTurnBack() {
        Window<Track> first = tracks.findFirst2ByOrderBySeconds(ScrollPosition.keyset());
        ScrollPosition end = first.positionAt(first.size() - 1);
        tracks.deleteById(3L);
        Window<Track> second = tracks.findFirst2ByOrderBySeconds(end);

        assertThat(ids(first)).containsExactly(6, 3);
        assertThat(end).isEqualTo(ScrollPosition.forward(Map.of("seconds", 200, "id", 3L)));
        assertThat(ids(second)).containsExactly(5, 1);
        KeysetScrollPosition back = ((KeysetScrollPosition) second.positionAt(1)).backward();
        assertThat(ids(tracks.findFirst2ByOrderBySeconds(back))).containsExactly(6, 5);
    }

    @Test
    void springsIteratorWalksTheWindows() {
        WindowIterator<Track> all =
                WindowIterator.of(tracks::findFirst2ByOrderBySeconds).startingAt(ScrollPosition.keyset());

        assertThat(all).toIterable().extracting(track -> track.id).containsExactly(6L, 3L, 5L, 1L, 4L, 2L);
    }

    @Test
    void aPositionFromAnotherSortIsRefused() {
        assertThatThrownBy(() -> tracks.findFirst2ByOrderBySeconds(ScrollPosition.forward(Map.of("id", 3))))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("no value for 'seconds'");
    }

    private List<Integer> scroll(ScrollPosition start, Sort sort, int size) {
        boolean backward = start instanceof KeysetScrollPosition keyset && keyset.scrollsBackward();
        List<Integer> all = new ArrayList<>();
        ScrollPosition position = start;
        while (all.size() < 20) {
            Window<Track> window = tracks.findBy(position, sort, Limit.of(size));
            assertThat(window.size()).isBetween(1, size);
            all.addAll(backward ? 0 : all.size(), ids(window));
            if (!window.hasNext()) {
                break;
            }
            position = window.positionAt(backward ? 0 : window.size() - 1);
        }
        return all;
    }
}
