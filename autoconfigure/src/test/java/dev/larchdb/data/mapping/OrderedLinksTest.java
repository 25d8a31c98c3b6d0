package dev.larchdb.data.mapping;

import static dev.larchdb.data.annotation.Cascade.SAVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.MappingException;

/** Collections that are sorted by their members' properties. */
class OrderedLinksTest extends WithTemplate {
    record Release(Integer year) {}

    @Entity
    record Label(@Id Long id, String name) {}

    @Entity
    static class Artist {
        @Id
        Long id;

        @Version
        Long version;

        @Inverse(value = "artist", cascade = SAVE, orderBy = "release.year desc, title")
        List<Album> albums = new ArrayList<>();

        @Link(orderBy = "label.name nulls last, id desc")
        Set<Ref<Album>> favourites = new HashSet<>();

        @Link(orderBy = "title")
        List<Album> played = new ArrayList<>();
    }

    @Entity
    static class Album {
        @Id
        Long id;

        @Attribute(name = "name")
        String title;

        Release release;

        @Link
        Artist artist;

        @Link
        Label label;
    }

    @Entity
    static class Bootleg extends Album {}

    interface Discography {
        List<Titled> getAlbums();
    }

    interface Titled {
        String getTitle();
    }

    interface Artists extends LarchRepository<Artist, Long> {
        Discography findDiscographyById(Long id);
    }

    private final Artists artists = new LarchRepositoryFactory(template).getRepository(Artists.class);
    private final Artist artist = new Artist();

    @Test
    void everyWayOfReadingHasTheOrder() {
        add(new Album(), "d", null);
        add(new Album(), "c", 1990);
        add(new Bootleg(), "b", 1990);
        add(new Album(), "z", 2000);
        artists.save(artist);

        List<Album> albums = reload(artist).albums;

        assertThat(titles(albums)).isEqualTo("zbcd");
        assertThat(titles(artist.albums)).isEqualTo("zbcd");
        assertThat(albums.get(1).title).isEqualTo("b");
        assertThat(albums.indexOf(albums.get(2))).isEqualTo(2);
        assertThat(titles(albums.subList(1, 3))).isEqualTo("bc");
        assertThat(artists.findDiscographyById(artist.id).getAlbums())
                .extracting(Titled::getTitle)
                .containsExactly("z", "b", "c", "d");
    }

    @Test
    void theOrderFollowsWhatIsStoredAndAdditionsComeLastUntilSaved() {
        Album first = add(new Album(), "b", 1990);
        add(new Album(), "c", 1990);
        artists.save(artist);
        long before = lastCommit();
        add(new Album(), "a", 1990);
        assertThat(titles(artist.albums)).isEqualTo("bca");
        assertThat(artist.albums.get(0).title).isEqualTo("b");

        artists.save(artist);
        assertThat(artist.albums.get(0).title).isEqualTo("a");

        inTransaction(() -> {
            assertThat(artist.albums.get(1)).isSameAs(first);
            rolledBack(() -> {
                Album renamed = reload(first);
                renamed.title = "x";
                template.save(renamed);
                assertThat(artist.albums.get(2)).isSameAs(first);
            });
            assertThat(artist.albums.get(1)).isSameAs(first);
        });
        assertThat(titles(
                        template.asOf(before).findById(Artist.class, artist.id).orElseThrow().albums))
                .isEqualTo("bc");
    }

    @Test
    void refsAreSortedThroughALinkWithoutBeingLoaded() {
        List<Long> ids = new ArrayList<>();
        for (String label : new String[] {null, "b", "a", "b"}) {
            Album album = new Album();
            album.label = label == null ? null : template.save(new Label(null, label));
            ids.add(template.save(album).id);
            artist.favourites.add(Ref.of(album));
        }
        artists.save(artist);

        assertThat(List.copyOf(reload(artist).favourites))
                .noneMatch(Ref::isLoaded)
                .extracting(ref -> (Long) ref.id())
                .containsExactly(ids.get(2), ids.get(3), ids.get(1), ids.get(0));
    }

    @Test
    void aSortedListKeepsDuplicatesAndIsEditedByItsSortedPositions() {
        Album b = add(new Album(), "b", 1);
        Album a = add(new Album(), "a", 1);
        artist.played.addAll(List.of(b, a, b));
        artists.save(artist);
        assertThat(titles(artist.played)).isEqualTo("abb");

        artist.played.remove(0);
        artists.save(artist);

        assertThat(titles(reload(artist).played)).isEqualTo("bb");
    }

    @Test
    void aLoopOverPositionsSortsOnce() {
        for (int i = 0; i < 300; i++) {
            add(new Album(), "t" + i, i);
        }
        List<Album> albums = reload(artists.save(artist)).albums;

        long keys = keysReadBy(() -> {
            for (int i = 0; i < albums.size(); i++) {
                assertThat(albums.get(i).release.year()).isEqualTo(299 - i);
            }
        });

        assertThat(keys).isLessThan(300 * 30);
    }

    @Entity
    record Misspelt(@Id Long id, @Link(orderBy = "titel") Set<Album> albums) {}

    @Entity
    record ByEmbedded(
            @Id Long id, @Link(orderBy = "release") Set<Album> albums) {}

    @Entity
    record ByMany(
            @Id Long id,
            @Link(orderBy = "artist.albums.title") Set<Album> albums) {}

    @Entity
    record Single(@Id Long id, @Link(orderBy = "title") Album albums) {}

    @ParameterizedTest
    @ValueSource(classes = {Misspelt.class, ByEmbedded.class, ByMany.class, Single.class})
    void anOrderThatCannotWorkIsRefused(Class<?> type) {
        assertThatThrownBy(() -> template.register(type))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll(type.getSimpleName() + ".albums", "order");
    }

    private Album add(Album album, String title, Integer year) {
        album.title = title;
        album.release = year == null ? null : new Release(year);
        artist.albums.add(album);
        return album;
    }

    private static String titles(List<Album> albums) {
        return String.join("", albums.stream().map(album -> album.title).toList());
    }
}
