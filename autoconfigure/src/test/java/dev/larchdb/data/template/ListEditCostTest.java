package dev.larchdb.data.template;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;

class ListEditCostTest {
    private static final int LENGTH = 5000;

    @Entity
    record Song(@Id Long id) {}

    @Entity
    static class Playlist {
        @Id
        Long id;

        @Link(owned = true)
        List<Song> songs = new ArrayList<>();
    }

    @Test
    void savingAnEditOfALongListLogsAFewKeys() {
        try (LarchDatabase database = LarchDatabase.inMemory()) {
            LarchTemplate template = new LarchTemplate(database);
            Playlist playlist = new Playlist();
            LongStream.rangeClosed(1, LENGTH).forEach(id -> playlist.songs.add(new Song(id)));
            template.save(playlist);
            List<Song> expected = new ArrayList<>(playlist.songs);

            for (Consumer<List<Song>> edit : List.<Consumer<List<Song>>>of(
                    songs -> songs.add(0, new Song(LENGTH + 1L)),
                    songs -> songs.add(LENGTH / 2, new Song(LENGTH + 2L)),
                    songs -> Collections.swap(songs, 3, LENGTH - 3),
                    songs -> songs.add(10, songs.remove(LENGTH - 10)))) {
                Playlist loaded = template.findById(Playlist.class, playlist.id).orElseThrow();
                long before = database.statistics().logBytes();
                edit.accept(loaded.songs);
                edit.accept(expected);
                template.save(loaded);

                assertThat(database.statistics().logBytes() - before).isBetween(1L, 300L);
                assertThat(new ArrayList<>(
                                template.findById(Playlist.class, playlist.id).orElseThrow().songs))
                        .isEqualTo(expected);
            }
        }
    }
}
