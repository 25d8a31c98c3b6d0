package dev.larchdb.sample.catalogue;

import static dev.larchdb.engine.eav.query.Criteria.where;

import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.engine.eav.query.Criteria;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;

public interface Tracks extends LarchRepository<Track, Long> {
    /** Finds the tracks of a genre that have some text in their name, album or artist. Null stands for any. */
    default Page<Track> search(@Nullable String text, @Nullable String genre, Pageable page) {
        Criteria filter = Criteria.all();
        if (text != null) {
            filter = filter.and(where("name")
                    .ignoringCase()
                    .containing(text)
                    .or(where("album.title").ignoringCase().containing(text))
                    .or(where("album.artist.name").ignoringCase().containing(text)));
        }
        if (genre != null) {
            filter = filter.and(where("genre.name").ignoringCase().is(genre));
        }
        return query().where(filter).page(page);
    }
}
