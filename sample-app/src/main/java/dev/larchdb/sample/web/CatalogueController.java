package dev.larchdb.sample.web;

import static dev.larchdb.sample.web.Problems.notFound;

import dev.larchdb.sample.catalogue.Album;
import dev.larchdb.sample.catalogue.Albums;
import dev.larchdb.sample.catalogue.Artist;
import dev.larchdb.sample.catalogue.Artists;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.catalogue.Tracks;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api")
class CatalogueController {
    private final Artists artists;
    private final Albums albums;
    private final Tracks tracks;

    CatalogueController(Artists artists, Albums albums, Tracks tracks) {
        this.artists = artists;
        this.albums = albums;
        this.tracks = tracks;
    }

    @GetMapping("/artists")
    Page<Artist> artists(Pageable page) {
        return artists.findAll(page);
    }

    @GetMapping("/artists/{id}/albums")
    Set<Album> albumsOf(@PathVariable long id) {
        return artists.findById(id).orElseThrow(() -> notFound("artist", id)).albums();
    }

    @GetMapping("/albums")
    Page<Album> albums(Pageable page) {
        return albums.findAll(page);
    }

    @GetMapping("/albums/{id}")
    Album album(@PathVariable long id) {
        return albums.findById(id).orElseThrow(() -> notFound("album", id));
    }

    @GetMapping("/tracks")
    Page<Track> search(@RequestParam @Nullable String q, @RequestParam @Nullable String genre, Pageable page) {
        return tracks.search(q, genre, page);
    }

    @GetMapping("/tracks/{id}")
    Track track(@PathVariable long id) {
        return tracks.findById(id).orElseThrow(() -> notFound("track", id));
    }
}
