package dev.larchdb.data.mapping;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;

/** Entities that are saved or loaded together come out as they would one by one. */
class ManyAtOnceTest extends WithTemplate {
    @Entity
    record Album(@Id Long id, String title) {}

    @Entity
    record Track(
            @Id Long id,
            @Indexed(unique = true) String name,
            @Indexed int stars,
            @Link @Nullable Album album) {}

    private final Random random = new Random(1);
    private final List<Album> albums = LongStream.range(0, 200)
            .mapToObj(id -> new Album(id, "Album " + id))
            .toList();

    @BeforeEach
    void saveAlbums() {
        start(Track.class);
        template.saveAll(albums);
    }

    @Test
    void indexesAndInversesFollowTheLastFormOfEachEntity() {
        List<Track> earlier = tracks(3000);
        List<Track> later = tracks(3000);
        template.saveAll(tracks(2000));
        List<Track> both = new ArrayList<>(earlier);
        both.addAll(tracks(100));
        both.addAll(tracks(100));
        both.addAll(later);
        template.saveAll(both);

        for (int stars = 0; stars < 5; stars++) {
            int wanted = stars;
            assertThat(template.query(Track.class)
                            .where(where("stars").is(stars))
                            .list())
                    .isEqualTo(later.stream()
                            .filter(track -> track.stars == wanted)
                            .toList());
        }
        for (Album album : albums) {
            assertThat(template.query(Track.class)
                            .where(where("album").is(album.id))
                            .list())
                    .isEqualTo(later.stream()
                            .filter(track -> album.equals(track.album))
                            .toList());
        }
    }

    @Test
    void aDuplicateAmongThemLeavesNoEntryOfAny() {
        List<Track> tracks = new ArrayList<>(tracks(50));
        tracks.add(new Track(99L, "Track 7", 1, null));

        assertThatThrownBy(() -> template.saveAll(tracks)).isInstanceOf(DuplicateKeyException.class);
        assertThat(template.query(Track.class).where(where("stars").is(1)).count())
                .isZero();
    }

    @Test
    void aTargetThatManyShareIsOneObjectInEachLoad() {
        List<Track> saved = new ArrayList<>(template.saveAll(tracks(300)));
        for (int round = 0; round < 10; round++) {
            Collections.shuffle(saved, random);
            List<Track> loaded = template.findAllById(
                    Track.class, saved.stream().map(Track::id).toList());

            assertThat(loaded).isEqualTo(saved);
            Album[] first = new Album[albums.size()];
            for (Track track : loaded) {
                if (track.album != null) {
                    int place = track.album.id.intValue();
                    first[place] = first[place] == null ? track.album : first[place];
                    assertThat(track.album).isSameAs(first[place]);
                }
            }
        }
    }

    private List<Track> tracks(int count) {
        return LongStream.range(0, count)
                .mapToObj(id -> new Track(
                        id,
                        "Track " + id,
                        random.nextInt(5),
                        random.nextInt(9) == 0 ? null : albums.get(random.nextInt(albums.size()))))
                .toList();
    }
}
