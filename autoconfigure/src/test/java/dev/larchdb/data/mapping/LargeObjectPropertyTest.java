package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;
import org.springframework.data.annotation.Id;

class LargeObjectPropertyTest extends WithTemplate {
    @Entity
    static class Album {
        @Id
        Long id;

        BinaryLargeObject cover;
        CharacterLargeObject notes;
    }

    private final byte[] picture = new byte[300_000];
    private final Album album = template.save(new Album());

    LargeObjectPropertyTest() {
        new Random(1).nextBytes(picture);
    }

    private static byte[] content(BinaryLargeObject object) throws IOException {
        try (InputStream in = object.inputStream()) {
            return in.readAllBytes();
        }
    }

    @Test
    void aLargeObjectIsNeitherLoadedNorSavedWithItsEntity() throws IOException {
        assertThat(album.cover.exists()).isFalse();
        album.cover.set(picture);
        album.notes.set("liner notes");

        assertThat(keysReadBy(() -> template.save(reload(album)))).isLessThan(10);
        album.cover = null;
        Album loaded = reload(template.save(album));
        assertThat(content(loaded.cover)).isEqualTo(picture);
        assertThat(loaded.notes.length()).isEqualTo(11);
        assertThat(loaded.cover).isEqualTo(album.cover);
    }

    @Test
    void itsWritesArePartOfTheCurrentTransaction() {
        rolledBack(() -> album.cover.set(picture));

        assertThat(album.cover.exists()).isFalse();
    }

    @Test
    void itIsDeletedWithItsEntityAndStaysInThePast() throws IOException {
        album.cover.set(picture);
        Album then = template.asOf(lastCommit()).findById(Album.class, album.id).orElseThrow();

        template.delete(album);

        assertThat(album.cover.exists()).isFalse();
        assertThatThrownBy(() -> album.cover.set(picture)).isInstanceOf(DataAccessException.class);
        assertThat(content(reload(template.save(then)).cover)).isEqualTo(picture);
    }

    @Test
    void anotherObjectInThePropertyIsCopiedAlsoAfterARollback() throws IOException {
        album.cover.set(picture);
        album.notes.set("a");
        Album reissue = new Album();
        reissue.cover = album.cover;
        reissue.notes = album.notes;

        rolledBack(() -> template.save(reissue));
        template.save(reissue);
        album.cover.delete();

        assertThat(content(reload(reissue).cover)).isEqualTo(picture);
        assertThat(reissue.notes.length()).isEqualTo(1);
    }

    @Entity
    record Gallery(@Id Long id, List<BinaryLargeObject> pictures) {}

    @Test
    void oneInsideAnotherValueFailsAtStartUp() {
        assertThatThrownBy(() -> start(Gallery.class)).hasMessageContaining("Gallery.pictures is a large object");
    }
}
