package dev.larchdb.sample.web;

import static dev.larchdb.sample.web.Problems.notFound;

import dev.larchdb.sample.catalogue.Playlist;
import dev.larchdb.sample.catalogue.Playlists;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.catalogue.Tracks;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api")
class PlaylistController {
    private final Playlists playlists;
    private final Tracks tracks;

    PlaylistController(Playlists playlists, Tracks tracks) {
        this.playlists = playlists;
        this.tracks = tracks;
    }

    @GetMapping("/playlists")
    List<Playlists.Name> all() {
        return playlists.findAllByOrderByName();
    }

    @GetMapping("/playlists/{id}")
    Playlist playlist(@PathVariable long id) {
        return playlists.findById(id).orElseThrow(() -> notFound("playlist", id));
    }

    @GetMapping("/tracks/{trackId}/playlists")
    List<Playlists.Name> holding(@PathVariable long trackId) {
        return playlists.findByTracksContaining(track(trackId));
    }

    /** Needs no transaction: saving writes only the link that was added, and loads none of the other tracks. */
    @PutMapping("/playlists/{id}/tracks/{trackId}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void add(@PathVariable long id, @PathVariable long trackId) {
        Playlist playlist = playlist(id);
        playlist.tracks().add(track(trackId));
        playlists.save(playlist);
    }

    @DeleteMapping("/playlists/{id}/tracks/{trackId}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void remove(@PathVariable long id, @PathVariable long trackId) {
        Playlist playlist = playlist(id);
        playlist.tracks().remove(track(trackId));
        playlists.save(playlist);
    }

    private Track track(long id) {
        return tracks.findById(id).orElseThrow(() -> notFound("track", id));
    }
}
